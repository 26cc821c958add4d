#pragma once

#include "plugin/base/run.h"
#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// The land within a rectangle of WGS 84, from the world map that comes with QGIS; none if that is missing.
QVector<QgsGeometry> landWithin(const QgsRectangle& extent, double toleranceDegrees);

/// A PNG of the layers in their styles over the land, around a rectangle of WGS 84. The first layer is on
/// top.
QByteArray renderMap(Run& run, QgsRectangle degrees, const std::vector<const Layer*>& layers);

} // namespace ptolemy::plugin
