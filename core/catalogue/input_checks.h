#pragma once

#include "core/catalogue/ordered.h"
#include "core/journal/findings.h"

namespace ptolemy {

/// A mistake that valid numbers can hide: latitude and longitude exchanged in a whole layer or in single
/// rows, or the two layers exchanged or the same.
std::optional<finding::SuspectInput> checkInput(const OrderedPlaces& places);

} // namespace ptolemy
