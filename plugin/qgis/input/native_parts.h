#pragma once

#include "plugin/qgis/input/conversions.h"
#include "plugin/qgis/run/snapshot.h"

namespace ptolemy::plugin {

/// What a file holds and QGIS does not pass on: collections with heights, a feature's own id, and the
/// names, types, address and WKT that Linked Places keeps beside its properties.
class NativeParts {
public:
    /// Appends the columns that it will fill, and corrects the types of others.
    NativeParts(const Snapshot& input, Table& table);

    /// The feature with these parts.
    Row rowOf(const QgsFeature& feature, qint64 number);

private:
    /// GDAL marks a column of objects or of mixed types as JSON. Older releases of QGIS then drop each value
    /// that is no object or list, and later ones call the column text whatever it holds. Here it is a map in
    /// all, whose plain values are text.
    void readJsonColumns(Table& table);

    const Snapshot& input_;
    int columns_ = 0;
    QHash<QgsFeatureId, QgsAttributes> members_;
    QHash<QgsFeatureId, QByteArray> inWkt_;
    /// Read when the first feature comes without one.
    std::optional<QHash<QgsFeatureId, QByteArray>> collections_;
    /// By column of JSON, the plain values of the features that have one.
    QMap<int, QHash<QgsFeatureId, QString>> plainValues_;
};

} // namespace ptolemy::plugin
