#pragma once

#include "core/journal/remarks.h"
#include "core/search/layout.h"

namespace ptolemy {

/// A value that a copyist could have turned into the transmitted one by a single error.
struct Conjecture {
    double degrees = 0;
    ScribalError error = ScribalError::WholeDegrees;
    /// Twice the negative logarithm of its relative plausibility.
    double penalty = 0;
};

/// Whole degrees off, and unless `wholeDegreesOnly` also confused, lost or added numerals and fractions.
std::vector<Conjecture> conjecturesFor(double degrees, bool wholeDegreesOnly);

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

} // namespace ptolemy
