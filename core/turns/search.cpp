#include "core/turns/search.h"

#include "core/turns/proposals.h"
#include "core/turns/sides.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr std::size_t smallestBlock = 6;
/// Shifted units and Ptolemy's skewed coasts mimic smaller turns, and the prediction absorbs those.
constexpr double smallestAngle = 20;
/// The block is the best of many, so its tests are stricter than usual, the more so among many places.
constexpr double angleLevel = 1e-6;
constexpr double predictionLevel = 0.001;
constexpr double usualPlaces = 300;

std::size_t countTurned(const Block& block) {
    return std::count(block.begin(), block.end(), true);
}

/// Alternates between fitting the rotation and redrawing the block's border. Empty if the block dissolves.
std::optional<RotationEstimate> settle(const OrderedPlaces& places, Block& block,
                                       const RotationSettings& settings, Monitor& monitor) {
    constexpr int mostRounds = 6;
    for (int round = 0; countTurned(block) >= smallestBlock; ++round) {
        RotationEstimate estimate;
        try {
            estimate = estimateRotation(places, block, settings, monitor);
        } catch (const Error&) {
            break; // a trial block that no rotation fits is simply not turned
        }
        if (round == mostRounds || !redrawBorder(places, block, estimate.fit))
            return estimate;
    }
    return std::nullopt;
}

/// Each place's typical error in kilometres when it is predicted with the shift of one neighbour at a time.
/// This is the units' kind of prediction; collocation would bend itself around a turn and hide it.
std::vector<double> withheldErrors(const std::vector<bool>& turned, const std::vector<Link>& links,
                                   const Rotation& rotation, Scales scales) {
    constexpr std::size_t neighbourCount = 8;
    std::vector<Pair> points;
    std::vector<Pair> offsets;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const Link& link = links[i];
        points.push_back(plain(link.modern));
        offsets.push_back(
            Link{turned[i] ? rotation.correct(link.ancient) : link.ancient, link.modern}.offset(scales));
    }
    const NeighbourIndex index(points);
    std::vector<double> errors;
    for (std::size_t i = 0; i < links.size(); ++i) {
        std::vector<double> misses;
        for (const Neighbour& n : index.around(i, neighbourCount)) {
            const Pair step = offsets[i] - offsets[n.index];
            const Pair miss =
                kmPerDegreeAt(points[i].lat) * Pair{longitudeNear(step.lon, 0), step.lat} / scales;
            misses.push_back(std::hypot(miss.lon, miss.lat));
        }
        errors.push_back(median(misses));
    }
    return errors;
}

struct Gain {
    /// Geometric mean of the errors with the rotation, as a share of that without.
    double ratio = 1;
    TestResult test;
};

/// Compares every prediction that the rotation changes, so it also pays for the tear along its border.
Gain predictionGain(const OrderedPlaces& places, const Block& block, const RotationFit& fit) {
    constexpr double resolutionKm = 10;
    const std::vector<Link> links = likeliestLinks(places, block, fit);
    std::vector<bool> turned;
    for (const std::size_t i : places.identified())
        turned.push_back(block[i]);
    const std::vector<double> with = withheldErrors(turned, links, fit.rotation, fit.scales);
    const std::vector<double> without = withheldErrors(turned, links, Rotation(), fit.scales);
    std::vector<double> gains;
    for (std::size_t i = 0; i < links.size(); ++i)
        if (turned[i] || with[i] != without[i])
            gains.push_back(std::log((without[i] + resolutionKm) / (with[i] + resolutionKm)));
    const int freedom = static_cast<int>(gains.size()) - 1;
    const double level = predictionLevel / std::max(1.0, static_cast<double>(links.size()) / usualPlaces);
    return {std::exp(-mean(gains)), {studentStatistic(gains), studentCritical(freedom, 2 * level), freedom}};
}

} // namespace

ResolvedTurns searchTurns(const OrderedPlaces& places, const RotationSettings& settings, Monitor& monitor) {
    QuietMonitor quiet(&monitor);
    for (Block& block : proposeBlocks(places, smallestBlock, smallestAngle)) {
        monitor.throwIfCancelled();
        const std::optional<RotationEstimate> trial = settle(places, block, settings, quiet);
        if (!trial)
            continue;
        const RotationFit& fit = trial->fit;
        const double size = std::abs(fit.rotation.angle());
        if (size < smallestAngle ||
            size < studentCritical(fit.overall.freedom, angleLevel) * fit.angleSd.degrees())
            continue;
        const Gain gain = predictionGain(places, block, fit);
        const bool better = !gain.test.passed();
        monitor.decided(
            finding::TurnTried{countTurned(block), fit.rotation.angle(), gain.ratio, gain.test, better});
        if (!better)
            continue;
        const RotationEstimate estimate = estimateRotation(places, block, settings, monitor);
        addUnidentified(places, block, estimate);
        return {Turns::single(estimate.fit.rotation, block), {estimate}};
    }
    monitor.decided(finding::NoTurn{});
    return {Turns::single(Rotation(), Block(places.size()))};
}

} // namespace ptolemy
