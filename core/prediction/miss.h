#pragma once

#include "core/geo/ellipse.h"

namespace ptolemy {

/// The one verdict on a site.
struct Miss {
    /// From where the place is expected.
    double km = 0;
    /// The probability of a miss at least so large, if the site is the right one.
    double fit = 1;

    static constexpr double leastFit = 0.01;
    bool contradicts() const { return fit < leastFit; }
};

/// Where a place is predicted without its own identification, and how far off that may be.
struct Expected {
    ModernPoint position;
    /// Of Student's distribution in the plane, in kilometres.
    Ellipse scale;

    Miss judge(ModernPoint site) const;
};

} // namespace ptolemy
