#pragma once

#include "core/catalogue/trend.h"

namespace ptolemy {

/// The thin plate spline through links with distinct ancient positions (Duchon 1977), at the targets. It is
/// GDAL's, which solves both directions by elimination, at a fraction of the time. Empty if it cannot be
/// solved.
std::vector<ModernPoint> thinPlateSpline(const std::vector<Link>& links,
                                         const std::vector<AncientPoint>& targets);

} // namespace ptolemy
