#pragma once

#include "plugin/qgis/run/compat.h"

#include <qgsgeometry.h>

namespace ptolemy::plugin {

// Each takes any geometry, also collections within collections, and gives the parts of one kind as one
// geometry of straight segments. That is null if there are none.
QgsGeometry pointsIn(const QgsGeometry& geometry);
QgsGeometry linesIn(const QgsGeometry& geometry);
QgsGeometry areasIn(const QgsGeometry& geometry);

} // namespace ptolemy::plugin
