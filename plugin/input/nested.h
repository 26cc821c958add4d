#pragma once

#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// GDAL marks a column of objects or of mixed types as JSON. Older releases of QGIS then drop each value that
/// is no object or list, and later ones call the column text whatever it holds. Here it is a map in all,
/// whose plain values are text. Make one before the first row, and pass every feature through it.
class JsonColumns {
public:
    explicit JsonColumns(const Snapshot& input);

    const QgsFields& fields() const { return fields_; }
    QgsAttributes attributesOf(const QgsFeature& feature) const;

private:
    QgsFields fields_;
    /// By column, the plain values of the features that have one.
    QMap<int, QHash<QgsFeatureId, QString>> plainValues_;
};

/// Spreads a layer's columns of JSON over columns of text: {"record": {"name": "A"}} gives record_name, and
/// the items of a list are joined by bars.
void flattenNestedColumns(Table& table);

} // namespace ptolemy::plugin
