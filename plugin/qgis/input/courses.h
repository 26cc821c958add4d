#pragma once

#include "plugin/qgis/input/gazetteer.h"

namespace ptolemy::plugin {

/// Gives a river these lines: their points as its shape, and the ends that no other line goes on from.
void setCourse(Entry& river, const QVector<QgsGeometry>& lines);

/// Gives each river that the gazetteer has no line for that of Natural Earth's river of the same modern name,
/// or of the one that runs through its point or fills its box.
void lendModernCourses(Log& log, Gazetteer& gazetteer);

} // namespace ptolemy::plugin
