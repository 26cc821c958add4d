#include "core/coast/weighting.h"

namespace ptolemy {
namespace {

// Tuned on half of the provinces.
/// This share of the prediction's variance stays, since the setting may be wrong.
constexpr double weightedShare = 0.1;
/// Points nearer to the best position than this share of the variance all count alike.
constexpr double softening = 0.15;
/// Terrain is no place for a kind below this share of the weight of a plain shore.
constexpr double leastWeight = 0.15;
/// The shore's own width, which no weighting can resolve, in km².
constexpr double leastWeightedVariance = 25;

} // namespace

ByTerrain offeredBy(const Land& land, const Estimate& estimate) {
    ByTerrain shares{};
    const Cloud cloud(land, estimate, false);
    for (const std::size_t terrainClass : cloud.classes)
        shares[terrainClass] += 1 / static_cast<double>(cloud.classes.size());
    return shares;
}

Estimate weightedMoments(const Land& land, const Habitat& habitat, const Estimate& estimate) {
    const Cloud cloud(land, estimate, false);
    return cloud.spreadAbout(meanOf(cloud.weightedBy(habitat.weights)), habitat.weights, false);
}

Estimate weightedPosition(const Land& land, const Habitat& habitat, const Estimate& estimate) {
    if (Cloud(land, estimate, false).uniform())
        return estimate;
    const Cloud cloud(land, estimate, true);
    return settledAt(robustCentre(cloud.weightedBy(habitat.weights), estimate), cloud, land, habitat);
}

// The location of a Cauchy distribution, by reweighting: between the mean, which bays mislead, and the mode,
// which chance does.
Kilometres robustCentre(const std::vector<Cloud::Sample>& samples, const Estimate& estimate) {
    const double variance = sum(estimate.variance) / 2;
    constexpr int iterations = 6;
    Kilometres centre = meanOf(samples);
    std::vector<Cloud::Sample> near = samples;
    for (int iteration = 0; iteration < iterations; ++iteration) {
        for (std::size_t k = 0; k < samples.size(); ++k)
            near[k].weight =
                samples[k].weight / (softening * variance + sum(squared(samples[k].offset - centre)));
        centre = meanOf(near);
    }
    return centre;
}

Estimate settledAt(Kilometres centre, const Cloud& cloud, const Land& land, const Habitat& habitat) {
    const ByTerrain& weights = habitat.weights;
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
    weighted.variance = weighted.variance + SquareKilometres{leastWeightedVariance, leastWeightedVariance} +
                        weightedShare * cloud.estimate().variance;
    return weighted;
}

} // namespace ptolemy
