#pragma once

#include "core/journal/monitor.h"
#include "core/search/neighbourhood.h"

#include <cstdint>

namespace ptolemy {

/// For each control point, the share of its unit's other members that it can expect to keep; 0 outside every
/// unit. It is counted in divisions drawn afresh, which know nothing of the units.
std::vector<double> supportOf(const Problem& problem, const Neighbourhood& neighbourhood,
                              const std::vector<Group>& units, std::uint64_t seed, const Monitor& monitor);

} // namespace ptolemy
