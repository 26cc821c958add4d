#pragma once

#include "plugin/input/table.h"

class OGRFeature;

namespace ptolemy::plugin {

/// Calls `use` for each feature of the layer's file as GDAL has it, with its native data. Does nothing for a
/// layer that is no such file.
void forEachInFile(const Snapshot& input, const std::function<void(const OGRFeature&)>& use);

/// What a file holds and QGIS does not pass on: collections with heights, and the names, types and address
/// that Linked Places keeps beside a feature's properties.
class UnseenParts {
public:
    /// Appends the columns that it will fill.
    UnseenParts(const Snapshot& input, QgsFields& fields);

    void addTo(Row& row, QgsFeatureId id);

private:
    const Snapshot& input_;
    int columns_ = 0;
    QHash<QgsFeatureId, QgsAttributes> members_;
    /// Read when the first feature comes without one.
    std::optional<QHash<QgsFeatureId, QgsGeometry>> collections_;
};

} // namespace ptolemy::plugin
