#pragma once

#include <qgsprintlayout.h>

#include <memory>

class QgsVectorLayer;

namespace ptolemy::plugin {

/// What a map of rectified places should show, in degrees: all but the gross errors, which can lie anywhere,
/// and the outermost of many guesses.
QgsRectangle extentToShow(const QgsVectorLayer& places);

/// The template layouts/map.qpt, filled with the layers and fitted to the first, which holds the places. Call
/// it on the main thread.
std::unique_ptr<QgsPrintLayout> layoutOf(QgsProject& project, const QList<QgsMapLayer*>& layers);

/// Adds such a layout of the layer's run and the visible base maps to the open project. Returns its name, or
/// nothing if the layer holds no rectified places.
QString addLayoutFor(const QString& layerId);

} // namespace ptolemy::plugin
