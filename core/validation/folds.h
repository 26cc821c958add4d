#pragma once

#include "core/validation/cross_validation.h"

namespace ptolemy {

/// The identified places with their folds, which are numbered from 0 without a gap. Throws Error if there
/// would be fewer than two.
std::vector<WithheldPlace> dealFolds(const OrderedPlaces& places, const Folding& folding);

/// The identified places, by the rows of their first candidates.
std::vector<std::size_t> inOrderOfRows(const OrderedPlaces& places);

} // namespace ptolemy
