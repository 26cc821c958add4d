#pragma once

#include "core/analysis/regions.h"

namespace ptolemy {

/// Gives each identified place of the region its status, reading, candidate, support and remark, and
/// each member its rectified position and ellipse. The result's units must be described already.
/// Returns the region's control points for the prediction, with `place` as an index into the catalogue.
std::vector<ControlPoint> judgePlaces(const RegionSolution& region, const RectifySettings& settings,
                                      Rectification& result);

} // namespace ptolemy
