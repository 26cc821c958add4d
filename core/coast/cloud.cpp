#include "core/coast/cloud.h"

#include "core/geo/sphere.h"

namespace ptolemy {
namespace {

constexpr double freedom = 4;
constexpr std::size_t coarsePoints = 256;
constexpr std::size_t finePoints = 768;
constexpr double probeDegrees = 0.01;
constexpr double probeKm = 0.5;
/// The outermost share of the distribution is left out, as its few points would decide every variance.
constexpr double tail = 0.02;

/// Points of equal probability under Student's distribution, set out like a sunflower's seeds.
std::vector<Pair> sunflower(std::size_t count) {
    const double goldenAngle = std::numbers::pi * (3 - std::sqrt(5.0));
    std::vector<Pair> points;
    for (std::size_t k = 0; k < count; ++k) {
        const double probability = (1 - tail) * (static_cast<double>(k) + 0.5) / static_cast<double>(count);
        const double radius = std::sqrt(freedom * (std::pow(1 - probability, -2 / freedom) - 1));
        points.push_back(radius * Pair{std::cos(goldenAngle * k), std::sin(goldenAngle * k)});
    }
    return points;
}

const std::vector<Pair>& standardPoints(bool fine) {
    static const std::array<std::vector<Pair>, 2> points = {sunflower(coarsePoints), sunflower(finePoints)};
    return points[fine ? 1 : 0];
}

} // namespace

Cloud::Cloud(const Land& land, const Estimate& estimate, bool fine)
    : estimate_(estimate), rates_(kmPerDegreeAt(estimate.position.lat)), standard_(&standardPoints(fine)) {
    const double east = std::sqrt(estimate.variance.lon);
    const double skew = estimate.covariance / east;
    const double north = std::sqrt(std::max(0.0, estimate.variance.lat - square(skew)));
    // The land is probed from rounded values, or the last digit of an input would move points across
    // cells.
    const auto rounded = [](double value, double step) { return std::round(value / step) * step; };
    const Pair centre{rounded(estimate.position.lon, probeDegrees),
                      rounded(estimate.position.lat, probeDegrees)};
    const Pair rates = kmPerDegreeAt(centre.lat);
    const std::array coarse = {rounded(east, probeKm), rounded(skew, probeKm), rounded(north, probeKm)};
    offsets.reserve(standard_->size());
    classes.reserve(standard_->size());
    for (const Pair point : *standard_) {
        offsets.push_back({east * point.lon, skew * point.lon + north * point.lat});
        const Kilometres probe{coarse[0] * point.lon, coarse[1] * point.lon + coarse[2] * point.lat};
        classes.push_back(classOf(land.at(asModern(centre + inDegrees(probe, rates)))));
    }
}

ModernPoint Cloud::positionOf(Kilometres offset) const {
    return asModern(plain(estimate_.position) + inDegrees(offset, rates_));
}

Estimate Cloud::spreadAbout(Kilometres centre, const ByTerrain& weights, bool robust) const {
    const double scale = sum(estimate_.variance) / 2;
    Estimate spread{positionOf(centre), {}, 0, estimate_.nearestKm};
    double total = 0;
    double unweighted = 0;
    double unweightedTotal = 0;
    for (std::size_t k = 0; k < offsets.size(); ++k) {
        const Kilometres arm = offsets[k] - centre;
        const double weight = weights[classes[k]] * (robust ? 1 / (freedom + sum(squared(arm)) / scale) : 1);
        spread.variance = spread.variance + weight * squared(arm);
        spread.covariance += weight * arm.lon * arm.lat;
        total += weights[classes[k]];
        const double squares = sum(squared((*standard_)[k]));
        unweighted += squares / 2 * (robust ? 1 / (freedom + squares) : 1);
        ++unweightedTotal;
    }
    const double factor = unweightedTotal / unweighted / total;
    spread.variance = factor * spread.variance;
    spread.covariance *= factor;
    return spread;
}

bool Cloud::uniform() const {
    return std::equal(classes.begin() + 1, classes.end(), classes.begin());
}

std::vector<Cloud::Sample> Cloud::weightedBy(const ByTerrain& weights) const {
    std::vector<Sample> samples(offsets.size());
    for (std::size_t k = 0; k < offsets.size(); ++k)
        samples[k] = {offsets[k], weights[classes[k]]};
    return samples;
}

Kilometres meanOf(const std::vector<Cloud::Sample>& samples) {
    Kilometres moment;
    double total = 0;
    for (const auto& [offset, weight] : samples) {
        moment = moment + weight * offset;
        total += weight;
    }
    return 1 / total * moment;
}

} // namespace ptolemy
