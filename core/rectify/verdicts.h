#pragma once

#include "core/rectify/regions.h"

namespace ptolemy {

/// Gives each identified place its status, reading, candidate, support and remarks, and
/// each member its rectified position and ellipse. The result's units must be described already.
/// Returns the control points for the prediction, with `place` as an index into the catalogue.
std::vector<ControlPoint> testPlaces(std::span<const RegionSolution> regions, const RectifySettings& settings,
                                     Rectification& result);

} // namespace ptolemy
