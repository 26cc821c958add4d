#pragma once

#include "core/search/initial_solution.h"
#include "core/units/adjustment.h"

namespace ptolemy {

/// The search is exact up to this many places in a subset and this many nodes of its tree.
inline constexpr std::size_t mostPlacesForExactSearch = 30;
inline constexpr std::size_t mostNodesForExactSearch = 200'000;

struct ConsistentSet {
    /// Empty if no three places pass the tests together.
    Group members;
    /// False if the search was bounded, so that a larger set may exist.
    bool exact = true;
};

/// Step 2: the largest set of the subset's places, each with one of its readings and candidates, that
/// passes the overall and the individual test. Among equals it has the least vᵀPv plus Option::penalty().
ConsistentSet largestConsistentSet(const Problem& problem, const Subset& subset, const UnitTests& tests);

} // namespace ptolemy
