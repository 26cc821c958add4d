#pragma once

#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// GDAL marks a column of mixed types as JSON, and QGIS then drops each value that is no object or list. This
/// reads such columns from the file again. Make one before the first row, and pass every feature through it.
class JsonColumns {
public:
    explicit JsonColumns(const Snapshot& input);

    QgsAttributes attributesOf(const QgsFeature& feature) const;

private:
    /// By column, the plain values of the features that have one.
    QMap<int, QHash<QgsFeatureId, QString>> plainValues_;
};

/// Spreads a layer's columns of JSON over columns of text: {"record": {"name": "A"}} gives record_name, and
/// the items of a list are joined by bars.
void flattenNestedColumns(Table& table);

} // namespace ptolemy::plugin
