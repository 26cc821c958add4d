#pragma once

#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/run/run.h"

namespace ptolemy::plugin {

/// The land within a rectangle of WGS 84, from the world map that comes with QGIS; none if that is missing.
QVector<QgsGeometry> landWithin(const QgsRectangle& extent, double toleranceDegrees);

/// Whether renderMap() writes files with this ending.
bool isMapFormat(const QString& ending);
/// The land within a rectangle, as a styled layer.
Layer landLayer(const QgsRectangle& extent, double toleranceDegrees);
/// The layers in their styles over the land, as a finished figure that shows these points. The first is on
/// top.
QByteArray renderMap(const std::vector<Layer>& layers, const std::vector<Pair>& points, const QString& ending,
                     const Monitor& monitor);

} // namespace ptolemy::plugin
