#pragma once

#include "core/catalogue/ordered.h"
#include "core/catalogue/text_slips.h"

#include <map>

namespace ptolemy {

/// A place whose coordinates are miscopied.
struct Stray {
    /// Another manuscript's reading, a conjecture, or else the middle of its neighbours in the text.
    AncientPoint likelier;
    /// The slip that the conjecture undoes.
    std::optional<remark::Miscopied> slip = {};
    /// Empty for a manuscript's reading.
    std::optional<Emendation> emendation = Emendation();
};
using Strays = std::map<std::size_t, Stray>;

/// The places whose coordinates lie so far from the rest of their province or their list that they must be
/// miscopied, and those of findTextSlips(). A scholar's word, or a site that bears the coordinates out,
/// clears a place.
Strays findStrays(const OrderedPlaces& places);

/// The catalogue with each stray at its likelier point. An emended one has lost its candidates, since it must
/// be no control point.
Catalogue withoutStrays(const OrderedPlaces& places, const Strays& strays);

/// What an emendation adds to the variance of a prediction, on a map of these scales.
SquareKilometres emendationVarianceOf(const Place& place, Scales scales);

} // namespace ptolemy
