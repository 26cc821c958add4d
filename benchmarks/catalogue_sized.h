#pragma once

#include "tests/support/simulator.h"

namespace ptolemy::support {

/// As many places as the Geography, `times` over: 6,288, with about 2,400 candidates for 1,800 of them.
/// More places lie closer together, since the world does not grow.
inline Catalogue catalogueSized(std::size_t times) {
    return simulate({.identified = 1800 * times,
                     .unidentified = 4488 * times,
                     .spacingKm = 80 / std::sqrt(times),
                     .centre = {30, 35},
                     .contested = 0.22},
                    1)
        .places;
}

} // namespace ptolemy::support
