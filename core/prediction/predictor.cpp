#include "core/prediction/predictor.h"

#include "core/base/statistics.h"
#include "core/geo/sphere.h"

namespace ptolemy {

double squaredMiss(const Estimate& estimate, ModernPoint position, double addedVariance) {
    Kilometres miss = inKm(shortest(position - estimate.position),
                           kmPerDegreeAt((position.lat + normalised(estimate.position).lat) / 2));
    SquareKilometres variance = estimate.variance + SquareKilometres{addedVariance, addedVariance};
    // Of the miss to the north, only that counts which the miss to the east does not explain.
    const double slope = estimate.covariance / variance.lon;
    miss.lat -= slope * miss.lon;
    variance.lat -= slope * estimate.covariance;
    return sum(squared(miss) / variance);
}

} // namespace ptolemy
