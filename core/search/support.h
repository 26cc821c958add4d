#pragma once

#include "core/journal/monitor.h"
#include "core/search/neighbourhood.h"

#include <cstdint>

namespace ptolemy {

/// For each control point, the share of resamples in which it keeps its unit; 0 outside every unit.
///
/// A resample leaves out a random fifth of the places, lets the rest regroup, and then places everyone
/// anew. A place keeps its unit if it is sound and lies in the same territory as most of its fellows.
std::vector<double> supportOf(const Problem& problem, const Neighbourhood& neighbourhood,
                              const std::vector<Group>& units, std::uint64_t seed, const Monitor& monitor);

} // namespace ptolemy
