#pragma once

#include "core/geo/neighbours.h"

namespace ptolemy {

/// A control point to predict from the others, leaving out those within a gap around it as well. Lost places
/// lie farther from control points than these do from each other, so only such trials show what they can
/// expect.
struct Rehearsal {
    std::size_t control = 0;
    /// Index into gapsKm.
    std::size_t gap = 0;
    /// Trials across one gap overlap. This is how much of an independent trial each is worth.
    double weight = 1;
};

inline constexpr std::array<double, 4> gapsKm = {0, 80, 240, 720};

/// Trials for each gap in turn, spread evenly. A gap is tried only where it leaves enough control points, and
/// leaves out some that a smaller one does not.
std::vector<Rehearsal> planRehearsals(const NeighbourIndex& controls, std::size_t mostWithoutGap,
                                      std::size_t mostForAGap);

} // namespace ptolemy
