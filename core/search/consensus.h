#pragma once

#include "core/search/sampler.h"

namespace ptolemy {

/// Groups of control points that share a territory in most of the draws: an approximate minimum of Binder's
/// loss (Binder 1978, Biometrika 65, 31–38).
std::vector<std::vector<std::size_t>> consensusOf(const Draws& draws, const Neighbourhood& neighbourhood);

} // namespace ptolemy
