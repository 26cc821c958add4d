#include "core/analysis/turn_search.h"

#include "core/rotation/blocks.h"
#include "core/rotation/sides.h"
#include "core/text/format.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr std::size_t smallestBlock = 6;
/// Shifted units and Ptolemy's skewed coasts mimic smaller turns, and the prediction absorbs those.
constexpr double smallestAngle = 20;
/// The block is the best of many, so its tests are stricter than usual, the more so among many places.
constexpr double angleLevel = 1e-6;
constexpr double predictionLevel = 0.001;

std::size_t countTurned(const Catalogue& places) {
    return std::count_if(places.begin(), places.end(), [](const Place& p) { return p.turned; });
}

/// Alternates between fitting the rotation and redrawing the block's border. Empty if the block dissolves.
std::optional<RotationEstimate> settle(Catalogue& identified, const RotationSettings& settings,
                                       Monitor& monitor) {
    constexpr int mostRounds = 6;
    for (int round = 0; countTurned(identified) >= smallestBlock; ++round) {
        RotationEstimate estimate;
        try {
            estimate = estimateRotation(identified, settings, monitor);
        } catch (const Error&) {
            break; // a trial block that no rotation fits is simply not turned
        }
        if (round == mostRounds || !redrawSides(identified, estimate.fit))
            return estimate;
    }
    return std::nullopt;
}

/// Each place's typical error in kilometres when it is predicted with the shift of one neighbour at a time.
/// This is the units' kind of prediction; collocation would bend itself around a turn and hide it.
std::vector<double> withheldErrors(const Catalogue& identified, const std::vector<Link>& links,
                                   const Rotation& rotation, Scales scales) {
    constexpr std::size_t neighbourCount = 8;
    std::vector<Pair> points;
    std::vector<Pair> offsets;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const Link& link = links[i];
        points.push_back(plain(link.modern));
        offsets.push_back(
            Link{identified[i].turned ? rotation.correct(link.ancient) : link.ancient, link.modern}.offset(
                scales));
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
Gain predictionGain(const Catalogue& identified, const RotationFit& fit) {
    constexpr double resolutionKm = 10;
    const std::vector<Link> links = likeliestLinks(identified, fit);
    const std::vector<double> with = withheldErrors(identified, links, fit.rotation, fit.scales);
    const std::vector<double> without = withheldErrors(identified, links, Rotation(), fit.scales);
    std::vector<double> gains;
    for (std::size_t i = 0; i < links.size(); ++i)
        if (identified[i].turned || with[i] != without[i])
            gains.push_back(std::log((without[i] + resolutionKm) / (with[i] + resolutionKm)));
    const int freedom = static_cast<int>(gains.size()) - 1;
    const double level = predictionLevel / std::max(1.0, static_cast<double>(links.size()) / 300);
    return {std::exp(-mean(gains)), {studentStatistic(gains), studentCritical(freedom, 2 * level), freedom}};
}

} // namespace

Turn searchTurn(Catalogue& places, const RotationSettings& settings, Monitor& monitor) {
    Catalogue identified;
    std::vector<std::size_t> origins;
    for (const std::size_t i : orderById(places)) {
        places[i].turned = false;
        if (!places[i].candidates.empty()) {
            identified.push_back(places[i]);
            origins.push_back(i);
        }
    }
    QuietMonitor quiet(&monitor);
    for (const Block& block : proposeBlocks(identified, smallestBlock, smallestAngle)) {
        monitor.throwIfCancelled();
        for (std::size_t i = 0; i < identified.size(); ++i)
            identified[i].turned = block[i];
        const std::optional<RotationEstimate> trial = settle(identified, settings, quiet);
        if (!trial)
            continue;
        const RotationFit& fit = trial->fit;
        const double size = std::abs(fit.rotation.angle());
        if (size < smallestAngle ||
            size < studentCritical(fit.overall.freedom, angleLevel) * fit.angleSd.degrees())
            continue;
        const Gain gain = predictionGain(identified, fit);
        const bool better = gain.test.statistic > gain.test.critical;
        monitor.log(concat(
            countTurned(identified), " identified places look turned by ", formatAngle(fit.rotation.angle()),
            ". With this rotation, withheld places there are missed by ", fixed(gain.ratio, 2),
            " times as much (t = ", fixed(gain.test.statistic, 1), ", needed ", fixed(gain.test.critical, 1),
            better ? "), so it is kept." : "), so it is not kept."));
        if (!better)
            continue;
        const RotationEstimate estimate = estimateRotation(identified, settings, monitor);
        for (std::size_t i = 0; i < identified.size(); ++i)
            places[origins[i]].turned = identified[i].turned;
        sideUnidentified(places, estimate);
        return {estimate.fit.rotation, estimate};
    }
    monitor.log("No turned block was found, so no rotation is applied.");
    return {};
}

} // namespace ptolemy
