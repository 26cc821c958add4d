#include "core/identification/odds.h"

#include "core/base/statistics.h"
#include "core/coast/placing.h"

namespace ptolemy {
namespace {

/// The units of the clues Vagueness and Crowding.
constexpr double usualMissKm = 35;
constexpr double crowdSquareKm = 100;
/// No name counts as rarer than one in so many, so that a vague prediction proves nothing.
constexpr double rarestName = 100'000;
constexpr std::size_t crowdSize = 40;
constexpr double leastCrowdKm = 30;

bool offGround(const Terrain& terrain, const Land& land, ModernPoint site) {
    const int mass = land.massAt(site);
    return (terrain.onShore() && land.at(site).inlandKm > offShoreKm) ||
           (mass >= 0 && mass != terrain.mass && terrain.kind != PlaceKind::Island &&
            (terrain.mass >= 0 || (*terrain.claimed)[mass]));
}

} // namespace

WeighedSite weighSite(const Namesake& namesake, const Entry& site, double crowding, const Expectation& place,
                      const Clues& weights) {
    WeighedSite result{namesake, positionOnSite(place, namesake, site)};
    const SitePosition& onSite = result.onSite;
    const double added = square(onSite.sigmaKm);
    const double variance = meanVarianceOf(place.estimate) + added;
    const double miss = squaredMiss(place.estimate, onSite.unaided.value_or(onSite.position), added);
    Clues& clues = result.namesake.clues;
    clues[Clue::Constant] = 1;
    clues[Clue::Miss] = std::log1p(miss);
    clues[Clue::Vagueness] = std::log(variance / square(usualMissKm));
    clues[Clue::Crowding] = std::log(crowding * crowdSquareKm);
    clues[Clue::OffGround] = place.terrain != nullptr && onSite.sigmaKm <= sameSiteKm &&
                                     offGround(*place.terrain, *place.land, onSite.position)
                                 ? 1
                                 : 0;
    // Student's density with two degrees of freedom.
    result.byPosition = 1 / (std::numbers::pi * variance * square(1 + miss) * crowding);
    result.odds = 1 / (1 / std::exp(weighed(clues, weights)) + 1 / (rarestName * result.byPosition));
    return result;
}

double crowdingAt(ModernPoint point, const NeighbourIndex& sites) {
    const std::vector<Neighbour> near = sites.nearest(point, crowdSize);
    return near.empty() ? 0
                        : static_cast<double>(near.size()) /
                              (std::numbers::pi * (square(near.back().km) + square(leastCrowdKm)));
}

double meanVarianceOf(const Estimate& estimate) {
    return std::sqrt(estimate.variance.lon * estimate.variance.lat - square(estimate.covariance));
}

} // namespace ptolemy
