#pragma once

#include "core/base/fitted.h"

namespace ptolemy {

/// What the search for turned blocks demands.
struct TurnLimits {
    /// A place supports a turn if its steps gain this much likelihood on average, and a block needs this much
    /// in all.
    double leastGain = fitted::turnLimits[0];
    double leastTotal = fitted::turnLimits[1];
    /// The logarithmic reward for lying on the same side of a block's border as all neighbours.
    double cohesion = fitted::turnLimits[2];
    /// A turn moves neighbours by the sine of half its angle, so a true half turn cuts the errors by at least
    /// this share. Units that have changed places mimic one, and gain less.
    double leastGainOfHalfTurn = fitted::turnLimits[3];
    /// A withheld place is predicted from so many neighbours, since a turn shows best in long steps.
    double predictors = fitted::turnLimits[4];
};

} // namespace ptolemy
