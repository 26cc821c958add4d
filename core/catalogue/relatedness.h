#pragma once

#include "core/catalogue/ordered.h"

namespace ptolemy {

/// How often shuffled identifications would fit these places as well as their own: the chance in Mantel's
/// test (Mantel 1967, Cancer Res. 27, 209–220) of whether near places have near identifications. No rotation,
/// shift or scale changes it. Empty for too few places to tell.
std::optional<double> chanceOfShuffle(const OrderedPlaces& places,
                                      const std::vector<std::size_t>& identified);

/// Whether there are enough places to tell, and they fit no better than shuffled ones might. With estimated
/// sigmas, such places would pass every other test.
bool unrelated(const OrderedPlaces& places, const std::vector<std::size_t>& identified);

} // namespace ptolemy
