#pragma once

#include "plugin/qgis/input/gazetteer.h"

namespace ptolemy::plugin {

/// The ends of lines that no other line goes on from. A river is drawn in pieces.
std::vector<ModernPoint> looseEnds(const QVector<QgsGeometry>& lines);

/// Gives each river that the gazetteer has no line for the ends of Natural Earth's river of the same modern
/// name, or of the one that runs through its point or fills its box.
void lendModernCourses(Log& log, Gazetteer& gazetteer);

} // namespace ptolemy::plugin
