#pragma once

#include <qgsgeometry.h>

namespace ptolemy::plugin {

// Natural Earth's rivers and towns of the Old World, in WGS 84. A plugin that was built without them has
// none.

struct ModernFeature {
    QString name;
    QgsGeometry geometry;
    /// From 0 for the greatest to about 10.
    int rank = 0;
};

/// Each river with all its pieces.
std::vector<ModernFeature> modernRivers();
/// The greatest first.
std::vector<ModernFeature> modernTowns();

} // namespace ptolemy::plugin
