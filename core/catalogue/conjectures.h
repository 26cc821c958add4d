#pragma once

#include "core/journal/remarks.h"

#include <vector>

namespace ptolemy {

/// A value that a copyist could have turned into the transmitted one by a single error.
struct Conjecture {
    double degrees = 0;
    ScribalError error = ScribalError::WholeDegrees;
    /// Twice the negative logarithm of its relative plausibility.
    double penalty = 0;
};

/// Whole degrees off, and unless `wholeDegreesOnly` also confused, lost or added numerals, fractions and
/// signs.
std::vector<Conjecture> conjecturesFor(double degrees, bool wholeDegreesOnly, Axis axis = Axis::Lon);
/// Those of either coordinate of a point that stay on the globe.
std::vector<remark::Miscopied> slipsOf(AncientPoint given);
/// Only the errors that copyists make most often.
std::vector<remark::Miscopied> likelySlipsOf(AncientPoint given);

} // namespace ptolemy
