#pragma once

#include "core/identification/matcher.h"

namespace ptolemy {

/// Identifies each river once, by all the points that the text gives of it, and proposes that site to each of
/// them: its line to a source, a bend or a branch, a point to the confluence of two known rivers, and to each
/// of several mouths one of its own. `land` may be null.
void identifyRivers(const OrderedPlaces& places, const Matcher& matcher, const MatchKriging& predictor,
                    const std::vector<Entry>& gazetteer, const Land* land, Identification& result);

} // namespace ptolemy
