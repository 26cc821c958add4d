#pragma once

#include "core/journal/remarks.h"
#include "core/search/layout.h"

namespace ptolemy {

/// A place's best attempt to join a unit.
struct Attempt {
    Obstacle obstacle = Obstacle::Distance;
    Member member;
    std::size_t unit = 0;
    /// The normalised residuals that it would have there.
    Pair normalised;
    double cost = INFINITY;
};

/// Tries every candidate and combination of readings of an unassigned place in every nearby unit.
Attempt bestAttempt(const Layout& layout, std::size_t control);

/// Step 3, the forward strategy: unassigned places join nearby units, the best fitting first, under the
/// distance, individual, convex hull and overall tests. Returns those that joined.
Group joinNearbyUnits(Layout& layout);

} // namespace ptolemy
