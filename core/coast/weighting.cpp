#include "core/coast/weighting.h"

#include "core/base/statistics.h"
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
// The rest were tuned on half of the provinces.
/// This share of the prediction's variance stays, since the setting may be wrong.
constexpr double keptShare = 0.1;
/// Points nearer to the best position than this share of the variance all count alike.
constexpr double softening = 0.15;
/// Terrain is no place for a kind below this share of the weight of a plain shore.
constexpr double leastWeight = 0.15;
/// The shore's own width, which no weighting can resolve, in km².
constexpr double leastVariance = 25;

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

/// The points under a prediction.
class Cloud {
public:
    Cloud(const Land& land, const Estimate& estimate, bool fine)
        : estimate_(estimate), rates_(kmPerDegreeAt(estimate.position.lat)), standard_(standardPoints(fine)) {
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
        offsets.reserve(standard_.size());
        classes.reserve(standard_.size());
        for (const Pair point : standard_) {
            offsets.push_back({east * point.lon, skew * point.lon + north * point.lat});
            const Kilometres probe{coarse[0] * point.lon, coarse[1] * point.lon + coarse[2] * point.lat};
            classes.push_back(classOf(land.at(asModern(centre + inDegrees(probe, rates)))));
        }
    }

    ModernPoint positionOf(Kilometres offset) const {
        return asModern(plain(estimate_.position) + inDegrees(offset, rates_));
    }

    /// The weighted spread about a point, in the measure in which the unweighted cloud has the prediction's
    /// own. Far points count less, as they do for Student's distribution.
    Estimate spreadAbout(Kilometres centre, const ByTerrain& weights, bool robust) const {
        const double scale = sum(estimate_.variance) / 2;
        Estimate spread{positionOf(centre), {}, 0, estimate_.nearestKm};
        double total = 0;
        double unweighted = 0;
        double unweightedTotal = 0;
        for (std::size_t k = 0; k < offsets.size(); ++k) {
            const Kilometres arm = offsets[k] - centre;
            const double weight =
                weights[classes[k]] * (robust ? 1 / (freedom + sum(squared(arm)) / scale) : 1);
            spread.variance = spread.variance + weight * squared(arm);
            spread.covariance += weight * arm.lon * arm.lat;
            total += weights[classes[k]];
            const double squares = sum(standard_[k] * standard_[k]);
            unweighted += squares / 2 * (robust ? 1 / (freedom + squares) : 1);
            ++unweightedTotal;
        }
        const double factor = unweightedTotal / unweighted / total;
        spread.variance = factor * spread.variance;
        spread.covariance *= factor;
        return spread;
    }

    Kilometres meanUnder(const ByTerrain& weights) const {
        Kilometres mean;
        double total = 0;
        for (std::size_t k = 0; k < offsets.size(); ++k) {
            mean = mean + weights[classes[k]] * offsets[k];
            total += weights[classes[k]];
        }
        return 1 / total * mean;
    }

    bool uniform() const { return std::equal(classes.begin() + 1, classes.end(), classes.begin()); }

    std::vector<Kilometres> offsets;
    std::vector<std::size_t> classes;

private:
    const Estimate& estimate_;
    Pair rates_;
    const std::vector<Pair>& standard_;
};

/// The location of a Cauchy distribution, by reweighting: between the mean, which bays mislead, and the mode,
/// which chance does.
Kilometres robustCentre(const Cloud& cloud, const ByTerrain& weights, double scaleKm) {
    constexpr int iterations = 6;
    Kilometres centre = cloud.meanUnder(weights);
    for (int iteration = 0; iteration < iterations; ++iteration) {
        Kilometres moment;
        double total = 0;
        for (std::size_t k = 0; k < cloud.offsets.size(); ++k) {
            const double weight = weights[cloud.classes[k]] /
                                  (softening * square(scaleKm) + sum(squared(cloud.offsets[k] - centre)));
            moment = moment + weight * cloud.offsets[k];
            total += weight;
        }
        centre = 1 / total * moment;
    }
    return centre;
}

} // namespace

ByTerrain offeredBy(const Land& land, const Estimate& estimate) {
    ByTerrain shares{};
    for (const std::size_t terrainClass : Cloud(land, estimate, false).classes)
        shares[terrainClass] += 1.0 / coarsePoints;
    return shares;
}

Estimate weightedMoments(const Land& land, const Habitat& habitat, const Estimate& estimate) {
    const Cloud cloud(land, estimate, false);
    return cloud.spreadAbout(cloud.meanUnder(habitat.weights), habitat.weights, false);
}

Estimate weightedPosition(const Land& land, const Habitat& habitat, const Estimate& estimate) {
    if (Cloud(land, estimate, false).uniform())
        return estimate;
    const Cloud cloud(land, estimate, true);
    const ByTerrain& weights = habitat.weights;
    Kilometres centre = robustCentre(cloud, weights, std::sqrt(sum(estimate.variance) / 2));

    // The middle of a bay or of a peninsula is no place for it; the nearest point that is stands in.
    const double typical = weights[classOf({1, 50, 50})];
    const double enough = leastWeight * typical;
    if (habitat.setting != Setting::Island && weights[classOf(land.at(cloud.positionOf(centre)))] < enough) {
        const Kilometres middle = centre;
        double least = INFINITY;
        for (std::size_t k = 0; k < cloud.offsets.size(); ++k)
            if (const double squares = sum(squared(cloud.offsets[k] - middle));
                weights[cloud.classes[k]] >= enough && squares < least) {
                least = squares;
                centre = cloud.offsets[k];
            }
    }
    Estimate weighted = cloud.spreadAbout(centre, weights, true);
    weighted.variance =
        weighted.variance + SquareKilometres{leastVariance, leastVariance} + keptShare * estimate.variance;
    return weighted;
}

} // namespace ptolemy
