#pragma once

#include "core/journal/monitor.h"
#include "core/search/sampler.h"

namespace ptolemy {

/// Control points among which step 2 looks for a unit.
using Subset = std::vector<std::size_t>;

/// Step 1: sets the problem's missing sigmas, and its scales except on the axes that are `held`.
/// The problem's scales are the starting values.
void approximateParameters(Problem& problem, const Neighbourhood& neighbourhood, PerAxis<bool> held,
                           std::uint64_t seed, const Monitor& monitor);

/// Divisions from several chains that each start with no territories at all.
Draws drawDivisions(const Problem& problem, const Neighbourhood& neighbourhood, std::uint64_t seed,
                    int drawsPerChain, const Monitor& monitor);

/// Step 1: subsets of neighbouring places with like residuals, which the paper draws by eye. They are
/// the consensus of many divisions drawn by the Sampler.
std::vector<Subset> initialSubsets(const Problem& problem, const Neighbourhood& neighbourhood,
                                   std::uint64_t seed, const Monitor& monitor);

/// The subsets that the candidates' groups name.
std::vector<Subset> givenSubsets(const Problem& problem);

} // namespace ptolemy
