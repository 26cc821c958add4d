#include "core/coast/lost_place.h"

namespace ptolemy {

Estimate heldWithin(const Box& box, Estimate estimate) {
    estimate.position = box.nearestTo(estimate.position);
    for (const Axis axis : axes)
        estimate.variance[axis] = std::min(estimate.variance[axis], box.variance()[axis] + 1);
    estimate.covariance = 0;
    return estimate;
}

Estimate LostPlace::refined(Estimate estimate) const {
    estimate.variance = estimate.variance + readingVariance;
    return box ? heldWithin(*box, estimate) : estimate;
}

} // namespace ptolemy
