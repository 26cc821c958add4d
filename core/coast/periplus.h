#pragma once

#include "core/coast/kinds.h"

// What Ptolemy's own coordinates show of how his text follows a coast.

namespace ptolemy {

/// A coastal place, and how the way along the coast comes to it.
struct Waypoint {
    /// Index into the catalogue.
    std::size_t place = 0;
    /// The chance that the step to it does not follow the shore.
    double restart = 0;
    /// The side on which Ptolemy's own map has the sea during that step: 1 for the right, −1 for the left,
    /// and 0 if the inland places of its province do not show that.
    int seaSide = 0;
};

/// One coast from end to end, through all its provinces. The last place of an island's is its first again.
using Periplus = std::vector<Waypoint>;

/// Those of joinCoasts(); none if the text has no order.
std::vector<Periplus> periploiOf(const OrderedPlaces& places, const Kinds& kinds);

} // namespace ptolemy
