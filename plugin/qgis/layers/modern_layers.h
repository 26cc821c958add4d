#pragma once

#include "plugin/qgis/input/base_map.h"
#include "plugin/qgis/layers/layer.h"

namespace ptolemy::plugin {

// The modern map beneath the places.

/// The land within a rectangle of WGS 84, from the world map that comes with QGIS; none if that is missing.
QVector<QgsGeometry> landWithin(const QgsRectangle& extent, double toleranceDegrees);
/// The same as a styled layer.
Layer landLayer(const QgsRectangle& extent, double toleranceDegrees);
/// Both have the columns "name" and "rank".
Layer riversLayer(const std::vector<ModernFeature>& rivers, bool onScreen);
Layer townsLayer(const std::vector<ModernFeature>& towns, bool onScreen);

} // namespace ptolemy::plugin
