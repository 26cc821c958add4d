#pragma once

#include "core/identification/matcher.h"

namespace ptolemy {

/// Offers each unmatched place the free site of its rare name that would fit after one common slip in its
/// coordinates, with that conjecture. No answer changes.
void offerEmendations(const OrderedPlaces& places, const Matcher& matcher, Identification& result);

} // namespace ptolemy
