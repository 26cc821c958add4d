#pragma once

#include "core/rectify/regions.h"

namespace ptolemy {

/// Gives each identified place its status, reading, candidate, support and remarks, and
/// each member its rectified position and ellipse. The result's units must be described already.
/// Returns, by index into the catalogue, the corrected reading and the candidate that were chosen.
std::vector<Link> testPlaces(std::span<const RegionSolution> regions, const RectifySettings& settings,
                             Rectification& result);

} // namespace ptolemy
