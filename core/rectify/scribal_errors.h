#pragma once

#include "core/catalogue/conjectures.h"
#include "core/rectify/result.h"
#include "core/search/layout.h"

namespace ptolemy {

struct ScribalExplanation {
    /// Index into the layout.
    std::size_t unit = 0;
    /// Without the unit's name.
    remark::Miscopied miscopied;
};

/// The most plausible single error in one coordinate, before or after the turn, whose undoing lets the
/// place fit one of the units nearest to its candidate. `rotation` has the angle 0 for an unturned place.
std::optional<ScribalExplanation> explainByScribalError(const Layout& layout, Member member,
                                                        const Rotation& rotation);

/// For each place whose site contradicts its neighbours, remarks on the most plausible slip in the text
/// without which the error model would expect it there.
void explainContradictions(const OrderedPlaces& places, Rectification& result);

} // namespace ptolemy
