#pragma once

#include "core/journal/monitor.h"
#include "core/search/neighbourhood.h"

#include <cstdint>

namespace ptolemy {

struct SearchOptions {
    /// Whether the problem's scale is postulated rather than a starting value.
    PerAxis<bool> postulated = {};
    /// Keep postulated scales even where step 4 rejects them at the individual test's level.
    bool holdScales = false;
    /// The candidates' groups are the initial subsets.
    bool givenSubsets = false;
    TestLevels levels = {};
    std::uint64_t seed = 1;
};

/// The paper's six steps, each of which reports what it decided. Every unit returned passes the overall
/// and the individual test under the scales and sigmas that are left in the problem.
std::vector<Group> searchUnits(Problem& problem, const Neighbourhood& neighbourhood,
                               const SearchOptions& options, Monitor& monitor);

} // namespace ptolemy
