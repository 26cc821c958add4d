#include "core/coast/habitat.h"

#include "core/base/statistics.h"

#include <numeric>

namespace ptolemy {
namespace {

// The classes, from the open sea to the interior. Those of the shore follow, from capes to the heads of bays.
enum Class : std::size_t { OpenSea, Offshore, Inshore, Littoral, Hinterland, Inland, Interior, FirstShore };
constexpr std::size_t shapes = 5;
/// 95% of identified coastal places lie within 8 km of the coast of QGIS's world map.
constexpr int shoreKm = 5;
constexpr int littoralKm = 11;
constexpr int hinterlandKm = 25;

// The usual weights and the weight of that expectation were tuned on half of the provinces.
constexpr double priorPlaces = 30;

ByTerrain weighted(const ByTerrain& weights, ByTerrain shares) {
    const double total = std::inner_product(weights.begin(), weights.end(), shares.begin(), 0.0);
    for (std::size_t c = 0; c < terrainClasses; ++c)
        shares[c] *= weights[c] / total;
    return shares;
}

/// What a coastal district of ordinary shape offers.
constexpr ByTerrain usualOffer = {0.12,  0.08, 0.05,  0.08, 0.14, 0.15, 0.2,   0.015, 0.025,
                                  0.025, 0.01, 0.005, 0.01, 0.02, 0.03, 0.025, 0.015};

} // namespace

std::size_t classOf(Land::Terrain terrain) {
    const int km = std::abs(terrain.inlandKm);
    if (km <= shoreKm) {
        // The mean of the two percentages of land, in bands of 15 about one half.
        const int land = (terrain.nearLand + terrain.farLand) / 2;
        return FirstShore + (terrain.inlandKm > 0 ? shapes : 0) +
               std::clamp((land - 12) / 15, 0, static_cast<int>(shapes) - 1);
    }
    if (terrain.inlandKm < 0)
        return km <= littoralKm ? Inshore : km <= hinterlandKm ? Offshore : OpenSea;
    return km <= littoralKm        ? Littoral
           : km <= hinterlandKm    ? Hinterland
           : km < Land::farthestKm ? Inland
                                   : Interior;
}

bool isInland(std::size_t terrainClass) {
    return terrainClass >= Hinterland && terrainClass <= Interior;
}

Habitat Habitat::usualFor(Landmark landmark) {
    struct Weights {
        std::array<double, FirstShore> bands;
        std::array<double, shapes> shore;
        /// For the seaward half of the shore.
        double seaward;
    };
    constexpr Weights anywhere{{0.02, 0.03, 0.1, 1, 1, 1, 1}, {2, 2, 2, 2, 2}, 0.4};
    constexpr Weights coast{{0.003, 0.005, 0.05, 0.25, 0.05, 0.02, 0.01}, {1, 1, 1, 1, 1}, 0.4};
    constexpr Weights cape{{0.003, 0.005, 0.05, 0.05, 0.02, 0.01, 0.005}, {3, 1.5, 0.5, 0.25, 0.15}, 0.7};
    constexpr Weights bay{{0.003, 0.005, 0.05, 0.25, 0.06, 0.03, 0.02}, {0.25, 0.6, 1, 1.3, 1.5}, 0.4};
    constexpr Weights island{{0.02, 0.03, 0.08, 0.3, 0.1, 0.02, 0.005}, {3, 0.8, 0.3, 0.15, 0.1}, 0.4};
    constexpr Weights inland{{0.005, 0.005, 0.02, 0.9, 1, 1, 1}, {0.5, 0.5, 0.5, 0.5, 0.5}, 0.3};
    constexpr std::array<Weights, 8> byLandmark = {anywhere, cape, bay, coast, bay, coast, island, inland};
    const Weights& usual = byLandmark.at(static_cast<std::size_t>(landmark));
    Habitat habitat{{}, settingOf(landmark)};
    std::copy(usual.bands.begin(), usual.bands.end(), habitat.weights.begin());
    for (std::size_t shape = 0; shape < shapes; ++shape) {
        habitat.weights[FirstShore + shape] = usual.seaward * usual.shore[shape];
        habitat.weights[FirstShore + shapes + shape] = usual.shore[shape];
    }
    return habitat;
}

double Habitat::evidenceOf(const Sighting& sighting) const {
    return std::log(weights[sighting.found] /
                    std::inner_product(weights.begin(), weights.end(), sighting.offered.begin(), 0.0));
}

// Iterative proportional fitting of a conditional logit, with imaginary places for the expectation.
Habitat Habitat::refinedBy(std::span<const Sighting> sightings) const {
    constexpr int iterations = 12;
    ByTerrain found = weighted(weights, usualOffer);
    for (double& count : found)
        count *= priorPlaces;
    for (const Sighting& sighting : sightings)
        ++found[sighting.found];
    Habitat refined = *this;
    for (int iteration = 0; iteration < iterations; ++iteration) {
        ByTerrain expected = weighted(refined.weights, usualOffer);
        for (double& count : expected)
            count *= priorPlaces;
        for (const Sighting& sighting : sightings) {
            const ByTerrain shares = weighted(refined.weights, sighting.offered);
            for (std::size_t c = 0; c < terrainClasses; ++c)
                expected[c] += shares[c];
        }
        for (std::size_t c = 0; c < terrainClasses; ++c)
            refined.weights[c] *= found[c] / expected[c];
    }
    return refined;
}

} // namespace ptolemy
