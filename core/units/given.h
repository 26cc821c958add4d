#pragma once

#include "core/units/adjustment.h"

namespace ptolemy {

/// Units with their names. The search leaves the names empty.
struct Partition {
    std::vector<Group> units;
    std::vector<std::string> names;
};

/// Adjusts the units that the candidates' groups name, choosing the best reading and candidate of each
/// place. It sets the problem's scales where `scales` is empty, and its missing sigmas.
/// A group with fewer than three places makes no unit.
Partition adjustGivenUnits(Problem& problem, const OptionalPair& scales);

} // namespace ptolemy
