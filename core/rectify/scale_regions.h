#pragma once

#include "core/units/problem.h"

namespace ptolemy {

/// Divides a wide catalogue into regions for scales and sigmas of their own, and returns the name of each
/// control point's region. Regions are made of whole provinces, where these are known, and part where few
/// places are neighbours. All names are empty unless the regions' scales differ significantly, or they span
/// much of the world.
std::vector<std::string> findScaleRegions(const OrderedPlaces& places, const Problem& all);

} // namespace ptolemy
