#pragma once

#include "core/catalogue/ordered.h"

namespace ptolemy {

/// About Ptolemy's finest step. It is added to distances, so that coincident places do not dominate.
inline constexpr double finestStepKm = 10;

/// The places by id or by row, whichever takes the shorter steps, or by their passages if these contradict
/// that. Empty if nothing shows the order of a text.
std::vector<std::size_t> textOrder(const OrderedPlaces& places);

} // namespace ptolemy
