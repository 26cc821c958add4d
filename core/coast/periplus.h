#pragma once

#include "core/coast/kinds.h"

// What Ptolemy's own coordinates show of how his text follows a coast.

namespace ptolemy {

/// For each of a province's coastal places, the chance that the text does not come to it along the shore.
/// Ptolemy begins a new stretch far away, or at a cape that he has named before, and may then go the other
/// way round.
std::vector<double> restartsOf(const std::vector<AncientPoint>& coast);

/// For each place that is on a coast, the side on which Ptolemy's own map has the sea as the text arrives
/// there: 1 for the right, −1 for the left, and 0 if the inland places of its province do not show that.
std::vector<int> seaSidesOf(const OrderedPlaces& places, const Kinds& kinds);

} // namespace ptolemy
