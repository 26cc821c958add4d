#pragma once

#include "plugin/base/run.h"
#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// The land within a rectangle of WGS 84, from the world map that comes with QGIS; none if that is missing.
QVector<QgsGeometry> landWithin(const QgsRectangle& extent, double toleranceDegrees);

/// Whether renderMap() writes files with this ending.
bool isMapFormat(const QString& ending);
/// The layers in their styles over the land, as a finished figure. The first is the places, and on top.
QByteArray renderMap(const std::vector<const Layer*>& layers, const QString& ending);

} // namespace ptolemy::plugin
