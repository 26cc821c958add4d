#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/lost_place.h"
#include "core/prediction/kriging.h"

namespace ptolemy {

/// Puts the lost points of each known river on its line, in the order that they have on Ptolemy's map.
/// Control points that are confluences on that line keep their place in this order. Sets the estimates of
/// those places, and returns them as anchors.
std::vector<ControlPoint> placeOnRivers(const OrderedPlaces& places,
                                        const std::vector<ControlPoint>& controls, const Kriging& kriging,
                                        const std::vector<LostPlace>& lost,
                                        std::vector<std::optional<Estimate>>& estimates);

} // namespace ptolemy
