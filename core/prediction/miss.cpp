#include "core/prediction/miss.h"

#include "core/base/statistics.h"
#include "core/geo/sphere.h"
#include "core/prediction/error_model.h"

namespace ptolemy {

// The direction of the miss does not count, so the nearer of two sites always fits better. The error is a
// round one stretched to the ellipse, and its tail is the mean over the directions of that round error.
Miss Expected::judge(ModernPoint site) const {
    constexpr int directions = 8;
    Miss miss{distanceKm(position, site), 0};
    for (int k = 0; k < directions; ++k) {
        const double along = square(std::cos(std::numbers::pi / 2 * (k + 0.5) / directions));
        const double variance = std::lerp(square(scale.minor), square(scale.major), along) + negligible;
        miss.fit +=
            std::pow(1 + square(miss.km) / variance / studentFreedom, -studentFreedom / 2) / directions;
    }
    return miss;
}

} // namespace ptolemy
