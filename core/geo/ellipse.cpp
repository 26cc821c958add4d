#include "core/geo/ellipse.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/geo/sphere.h"

#include <algorithm>

namespace ptolemy {

Ellipse Ellipse::fromCovariance(Pair variance, double covariance, double radius) {
    const double middle = sum(variance) / 2;
    const double spread = std::hypot((variance.lat - variance.lon) / 2, covariance);
    const double azimuth = std::atan2(2 * covariance, variance.lat - variance.lon) / 2 / radiansPerDegree;
    return {radius * std::sqrt(middle + spread), radius * std::sqrt(std::max(0.0, middle - spread)),
            std::fmod(azimuth + 180, 180)};
}

double Ellipse::reach(Pair offset) const {
    constexpr double thinnest = 1e-9; // against a division by zero
    Pair along;
    sinCosDegrees(azimuth, along.lon, along.lat);
    return std::hypot(sum(offset * along) / std::max(major, thinnest),
                      (offset.lon * along.lat - offset.lat * along.lon) / std::max(minor, thinnest));
}

std::vector<Pair> Ellipse::outline(int count) const {
    Pair along;
    sinCosDegrees(azimuth, along.lon, along.lat);
    const Pair across{-along.lat, along.lon};
    std::vector<Pair> points;
    for (int i = 0; i < count; ++i) {
        const double turn = 2 * std::numbers::pi * i / count;
        points.push_back(major * std::cos(turn) * along + minor * std::sin(turn) * across);
    }
    return points;
}

std::vector<Pair> Ellipse::outlineAround(ModernPoint centre, int count) const {
    return pointsOf(outline(count), [&](Pair km) { return displaced(centre, {km.lon, km.lat}); });
}

double normalRadius(double probability) {
    return std::sqrt(-2 * std::log1p(-probability));
}

void validateProbability(double probability) {
    if (!(probability > 0 && probability < 1))
        throw Error(concat("The ellipses' probability must lie between 0 and 1, but is ", probability, "."));
}

} // namespace ptolemy
