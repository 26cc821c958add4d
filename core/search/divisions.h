#pragma once

#include "core/journal/monitor.h"
#include "core/search/sampler.h"

namespace ptolemy {

/// Divisions from several chains that each start with no territories at all.
std::vector<std::vector<Sampler::State>> drawDivisions(const Problem& problem,
                                                       const Neighbourhood& neighbourhood, std::uint64_t seed,
                                                       int drawsPerChain, const Monitor& monitor);

} // namespace ptolemy
