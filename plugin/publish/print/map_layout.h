#pragma once

#include <qgsprintlayout.h>

#include <memory>

namespace ptolemy::plugin {

/// The template layouts/map.qpt, filled with the layers and fitted to these points of WGS 84. The first
/// `explained` layers get a legend. Call it on the main thread.
std::unique_ptr<QgsPrintLayout> layoutOf(QgsProject& project, const QList<QgsMapLayer*>& layers,
                                         int explained, const QgsMultiPointXY& points);

/// Adds such a layout of the open project's visible layers, with this view of its map. Returns its name.
QString addLayoutOfView(const QgsRectangle& view, const QgsCoordinateReferenceSystem& crs);

} // namespace ptolemy::plugin
