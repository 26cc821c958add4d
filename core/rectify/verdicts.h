#pragma once

#include "core/rectify/regions.h"

namespace ptolemy {

/// Gives each identified place its status, reading, candidate, support and remarks, and
/// each member its rectified position and ellipse. The result's units must be described already.
/// Returns the control points for the prediction, with `place` as an index into the catalogue.
std::vector<ControlPoint> testPlaces(std::span<const RegionSolution> regions, const RectifySettings& settings,
                                     Rectification& result);

/// A place outside every unit is predicted as if it were unidentified: from its preferred reading. If the
/// turns were `searched`, a gross error takes the side of the places around it, and has no vote on the side
/// of others.
void ignoreRefusedIdentifications(const OrderedPlaces& places, bool searched,
                                  std::vector<ControlPoint>& controls, Rectification& result);

} // namespace ptolemy
