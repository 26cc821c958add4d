#include "core/coast/voyage.h"

#include "core/coast/weighting.h"
#include "core/geo/sphere.h"

#include <Eigen/Core>

namespace ptolemy {
namespace {

using Eigen::ArrayXf;
using Eigen::Index;
using Eigen::MatrixXf;
using Eigen::VectorXf;

// All were tuned on half of the provinces.

/// A voyage ends before more rows of other places than these, or a longer step in ancient degrees.
constexpr int mostRowsBetween = 6;
constexpr double longestStep = 3;
constexpr double berthsOfAStop = 64;
/// The coast's direction is measured this far to either side, and is plain from this difference in the
/// percentage of land.
constexpr double sideProbeKm = 12;
constexpr double plainCoast = 30;
/// Steps within about so many of a step vote on the side of the sea; shorter ones than this count less.
constexpr double votingSteps = 6;
constexpr double votingKm = 40;
constexpr double fullVote = 3;
/// A step misses the text's by about so many kilometres, and by this share of its length.
constexpr double stepKm = 12;
constexpr double stepShare = 0.25;
/// The logarithm of how much likelier a step along the coast is than one across it. It fades for steps of
/// less than the first length, which show no direction, and of more than the second, which leave the coast.
constexpr double forwardEvidence = 4;
constexpr float shortKm = 3;
constexpr double longKm = 150;

/// Towards the land, and of length 1 on a plain coast.
Pair landwardAt(const Land& land, ModernPoint point) {
    const Pair reach = Pair{sideProbeKm, sideProbeKm} / kmPerDegreeAt(point.lat);
    const auto rise = [&](Pair step) {
        return 1.0 * land.at(asModern(plain(point) + step)).nearLand -
               land.at(asModern(plain(point) - step)).nearLand;
    };
    const Pair gradient{rise({reach.lon, 0}), rise({0, reach.lat})};
    return 1 / std::max(plainCoast, std::hypot(gradient.lon, gradient.lat)) * gradient;
}

/// The positions that a stop may have.
struct Berths {
    std::optional<Cloud> cloud;
    std::vector<Cloud::Sample> samples;
    /// From the stop's position, in km.
    PerAxis<ArrayXf> offsets;
    PerAxis<ArrayXf> landward;
    VectorXf weights;

    Berths(const Stop& stop, const Land& land, const std::vector<Unplaced>& places) {
        if (stop.unplaced) {
            const Unplaced& place = places[*stop.unplaced];
            thinOut(cloud.emplace(land, place.estimate, true).weightedBy(place.habitat->weights));
        } else {
            samples = {{{}, 1}};
        }
        const auto count = static_cast<Index>(samples.size());
        offsets = landward = {ArrayXf(count), ArrayXf(count)};
        weights.resize(count);
        for (Index b = 0; b < count; ++b) {
            const Pair towards =
                landwardAt(land, cloud ? cloud->positionOf(samples[b].offset) : stop.position);
            for (const Axis axis : axes) {
                offsets[axis][b] = static_cast<float>(samples[b].offset[axis]);
                landward[axis][b] = static_cast<float>(towards[axis]);
            }
            weights[b] = static_cast<float>(samples[b].weight);
        }
        weights /= weights.sum();
    }

    Pair meanLandward() const {
        return {weights.dot(landward.lon.matrix()), weights.dot(landward.lat.matrix())};
    }

private:
    /// Systematic resampling.
    void thinOut(const std::vector<Cloud::Sample>& all) {
        double total = 0;
        for (const Cloud::Sample& sample : all)
            total += sample.weight;
        double due = 1 / std::numbers::e; // no sum of equal weights meets it exactly
        for (const Cloud::Sample& sample : all)
            if (due += berthsOfAStop * sample.weight / total; due >= 1) {
                samples.push_back({sample.offset, std::floor(due)});
                due -= samples.back().weight;
            }
    }
};

/// From one stop to the next.
struct Leg {
    /// Between their positions, and as it is expected to be.
    Kilometres present;
    Kilometres expected;
    /// From 1 if the land is on the left to −1 if it is on the right.
    double side = 0;
};

std::vector<Leg> legsOf(const Voyage& voyage, const std::vector<Berths>& berths, Scales scales) {
    std::vector<Leg> legs;
    std::vector<double> votes;
    for (std::size_t k = 0; k + 1 < voyage.size(); ++k) {
        const Stop& from = voyage[k];
        const Stop& to = voyage[k + 1];
        const Pair rates = kmPerDegreeAt(from.position.lat);
        const Kilometres present = inKm(to.position - from.position, rates);
        const Kilometres written = inKm((to.corrected - from.corrected) / scales, rates);
        // Two predictions share the local distortion, which the text's step lacks.
        legs.push_back({present, from.unplaced && to.unplaced ? 0.5 * (present + written) : written});
        const Pair landward = 0.5 * (berths[k].meanLandward() + berths[k + 1].meanLandward());
        votes.push_back(fullVote * (written.lon * landward.lat - written.lat * landward.lon) /
                        (lengthOf(written) + votingKm));
    }
    // The votes of the earlier and of the later steps, fading with each step.
    const double fading = std::exp(-1 / votingSteps);
    std::vector<double> earlier = votes;
    for (std::size_t k = 1; k < legs.size(); ++k)
        earlier[k] += fading * earlier[k - 1];
    double later = 0;
    for (std::size_t k = legs.size(); k-- > 0;) {
        legs[k].side = std::tanh(earlier[k] + later);
        later = fading * (later + votes[k]);
    }
    return legs;
}

/// How well the step from each berth of one stop, by row, to each of the next suits the text.
MatrixXf likelihoodsOf(const Leg& leg, const Berths& from, const Berths& to) {
    const double km = lengthOf(leg.expected);
    const auto variance = static_cast<float>(square(stepKm) + square(stepShare * km));
    const auto forward = static_cast<float>(forwardEvidence * leg.side / (1 + square(km / longKm)) / 2);
    MatrixXf likelihoods(from.weights.size(), to.weights.size());
    PerAxis<ArrayXf> step;
    for (Index b = 0; b < likelihoods.cols(); ++b) {
        for (const Axis axis : axes)
            step[axis] = static_cast<float>(leg.present[axis]) + to.offsets[axis][b] - from.offsets[axis];
        const auto along = (step.lon * (from.landward.lat + to.landward.lat[b]) -
                            step.lat * (from.landward.lon + to.landward.lon[b])) /
                           ((step.lon.square() + step.lat.square()).sqrt() + shortKm);
        const auto miss = (step.lon - static_cast<float>(leg.expected.lon)).square() +
                          (step.lat - static_cast<float>(leg.expected.lat)).square();
        likelihoods.col(b) = (forward * along).exp() / (1 + miss / variance);
    }
    return likelihoods;
}

/// Each stop's best offset by itself may still put two near ones in the wrong order. Where the coast and the
/// side of the sea are plain, they move along it until they are not.
void keepOrder(const Voyage& voyage, const std::vector<Leg>& legs, const Land& land,
               std::vector<Kilometres>& offsets) {
    constexpr int sweeps = 20;
    constexpr double leastStepKm = 2;
    constexpr double nearKm = 60;
    constexpr double plainDirection = 0.8;
    const auto landwardOf = [&](std::size_t k) {
        const ModernPoint at = voyage[k].position;
        return landwardAt(land, asModern(plain(at) + inDegrees(offsets[k], kmPerDegreeAt(at.lat))));
    };
    std::vector<Kilometres> forward;
    for (std::size_t k = 0; k < legs.size(); ++k) {
        const Pair landward = legs[k].side / 2 * (landwardOf(k) + landwardOf(k + 1));
        const double length = std::hypot(landward.lon, landward.lat);
        const bool clear =
            length > plainDirection && lengthOf(legs[k].present + offsets[k + 1] - offsets[k]) < nearKm;
        forward.push_back(clear ? 1 / length * Kilometres{landward.lat, -landward.lon} : Kilometres{});
    }
    for (int sweep = 0; sweep < sweeps; ++sweep)
        for (std::size_t k = 0; k < legs.size(); ++k) {
            const double first = voyage[k].unplaced ? 1 : 0;
            const double second = voyage[k + 1].unplaced ? 1 : 0;
            const double km = sum(plain(forward[k]) * (legs[k].present + offsets[k + 1] - offsets[k]));
            const double push = std::max(0.0, leastStepKm - km) / std::max(1.0, first + second);
            offsets[k] = offsets[k] - first * push * forward[k];
            offsets[k + 1] = offsets[k + 1] + second * push * forward[k];
        }
}

} // namespace

std::vector<Voyage> voyagesOf(std::vector<Stop> stops) {
    std::erase_if(stops, [](const Stop& stop) { return stop.context.order < 0; });
    std::sort(stops.begin(), stops.end(),
              [](const Stop& a, const Stop& b) { return a.context.order < b.context.order; });
    const auto follows = [](const Stop& last, const Stop& next) {
        return next.context.province == last.context.province &&
               next.context.order - last.context.order <= mostRowsBetween &&
               arcDegrees(last.corrected, next.corrected) <= longestStep;
    };
    std::vector<Voyage> voyages;
    for (const Stop& stop : stops) {
        if (voyages.empty() || !follows(voyages.back().back(), stop))
            voyages.emplace_back();
        voyages.back().push_back(stop);
    }
    std::erase_if(voyages, [](const Voyage& voyage) {
        return voyage.size() < 2 ||
               std::none_of(voyage.begin(), voyage.end(), [](const Stop& stop) { return stop.unplaced; });
    });
    return voyages;
}

std::vector<std::pair<std::size_t, Estimate>>
positionsAlong(const Voyage& voyage, const Land& land, Scales scales, const std::vector<Unplaced>& places) {
    std::vector<Berths> berths;
    berths.reserve(voyage.size());
    for (const Stop& stop : voyage)
        berths.emplace_back(stop, land, places);
    const std::vector<Leg> legs = legsOf(voyage, berths, scales);

    // Each stop's berths, given the stops up to it.
    std::vector<MatrixXf> likelihoods;
    std::vector<VectorXf> sofar = {berths.front().weights};
    for (std::size_t k = 0; k < legs.size(); ++k) {
        likelihoods.push_back(likelihoodsOf(legs[k], berths[k], berths[k + 1]));
        const VectorXf next = berths[k + 1].weights.cwiseProduct(likelihoods[k].transpose() * sofar[k]);
        sofar.emplace_back(next / next.sum());
    }

    std::vector<Kilometres> offsets(voyage.size());
    VectorXf ahead = VectorXf::Ones(berths.back().weights.size());
    for (std::size_t k = voyage.size(); k-- > 0;) {
        Berths& own = berths[k];
        for (Index b = 0; b < ahead.size(); ++b)
            own.samples[b].weight = 1.0 * sofar[k][b] * ahead[b];
        if (own.cloud)
            offsets[k] = robustCentre(own.samples, own.cloud->estimate());
        if (k > 0) {
            ahead = likelihoods[k - 1] * own.weights.cwiseProduct(ahead);
            ahead /= ahead.sum();
        }
    }
    keepOrder(voyage, legs, land, offsets);

    std::vector<std::pair<std::size_t, Estimate>> positions;
    for (std::size_t k = 0; k < voyage.size(); ++k) {
        const std::optional<std::size_t>& index = voyage[k].unplaced;
        if (const std::optional<Cloud>& cloud = berths[k].cloud; index && cloud)
            positions.emplace_back(*index, settledAt(offsets[k], *cloud, land, *places[*index].habitat));
    }
    return positions;
}

} // namespace ptolemy
