#pragma once

#include "core/catalogue/ordered.h"

namespace ptolemy {

/// The catalogue with each place's readings in the order of their probability, which its neighbours in the
/// text give. The edition's own stays first unless another fits clearly better, or has a sign for south that
/// it has lost.
Catalogue withLikeliestReadings(const OrderedPlaces& places);

} // namespace ptolemy
