#include "core/coast/lost_place.h"

namespace ptolemy {

// A prediction that misses the box shows its error to be at least that large.
Estimate heldWithin(const Box& box, Estimate estimate) {
    const ModernPoint predicted = std::exchange(estimate.position, box.nearestTo(estimate.position));
    const double missed = square(arcKm(normalised(predicted), normalised(estimate.position))) / 2;
    for (const Axis axis : axes)
        estimate.variance[axis] = std::min(estimate.variance[axis] + missed, box.variance()[axis] + 1);
    estimate.covariance = 0;
    return estimate;
}

Estimate LostPlace::refined(Estimate estimate) const {
    estimate.variance = estimate.variance + readingVariance;
    return box ? heldWithin(*box, estimate) : estimate;
}

} // namespace ptolemy
