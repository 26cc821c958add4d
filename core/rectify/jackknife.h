#pragma once

#include "core/rectify/regions.h"

// The paper's standard deviations assume that each place errs by itself, but the places of a unit err
// together. These come from leaving out each unit in turn (a cluster jackknife; Efron 1982, The Jackknife,
// the Bootstrap and Other Resampling Plans).

namespace ptolemy {

/// The rotation's control points are among the places, which have this result. Those in no unit are left out
/// singly. Empty for fewer than three units.
std::optional<finding::RotationByUnits>
rotationByUnits(const RotationEstimate& estimate, const OrderedPlaces& places, const Rectification& result);

/// Fills in those of the result's rotations and scales.
void leaveOutUnits(const OrderedPlaces& places, const std::vector<RegionSolution>& regions,
                   Rectification& result, Monitor& monitor);

} // namespace ptolemy
