#include "core/turns/search.h"

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/catalogue/relatedness.h"
#include "core/turns/proposals.h"
#include "core/turns/sides.h"
#include "core/turns/surroundings.h"

#include <algorithm>
#include <set>

namespace ptolemy {
namespace {

constexpr std::size_t smallestBlock = 6;
/// Shifted units and Ptolemy's skewed coasts mimic smaller turns, and the prediction absorbs those.
constexpr double smallestAngle = 20;
/// A shear of the map can pass for a turn of up to this, and the search misses many true ones below it. So
/// such a turn is marginal however well it fits.
constexpr double plainAngle = 45;
/// The block is the best of many, so its tests are stricter than usual.
constexpr double angleLevel = 1e-6;
constexpr double predictionLevel = 0.0002;
constexpr double shuffleLevel = 0.005;
/// Each place is predicted with a rotation fitted without its fold.
constexpr std::size_t folds = 5;

struct SearchSettings : RotationSettings {
    TurnLimits limits;
};

std::size_t countTurned(const Block& block) {
    return std::count(block.begin(), block.end(), true);
}

/// Alternates between fitting the rotation and redrawing the block's border, until a border returns. Empty if
/// the block dissolves.
std::optional<RotationEstimate> settle(const OrderedPlaces& places, Block& block, BorderClue clue,
                                       const SearchSettings& settings, Monitor& monitor) {
    for (std::set<Block> seen; countTurned(block) >= smallestBlock;) {
        RotationEstimate estimate;
        try {
            estimate = estimateRotation(places, block, settings, monitor);
        } catch (const Error&) {
            break; // a trial block that no rotation fits is simply not turned
        }
        if (!seen.insert(block).second || !redrawBorder(places, block, estimate.fit, clue, settings.limits))
            return estimate;
    }
    return std::nullopt;
}

/// Each place's typical error in kilometres when it is predicted with the shift of one neighbour at a time.
/// This is the units' kind of prediction; collocation would bend itself around a turn and hide it.
std::vector<double> withheldErrors(const std::vector<bool>& turned, const std::vector<Link>& links,
                                   const NeighbourIndex& index, const Rotation& rotation, Scales scales,
                                   std::size_t neighbourCount) {
    std::vector<Pair> offsets;
    for (std::size_t i = 0; i < links.size(); ++i)
        offsets.push_back(
            Link{turned[i] ? rotation.correct(links[i].ancient) : links[i].ancient, links[i].modern}.offset(
                scales));
    std::vector<double> errors;
    for (std::size_t i = 0; i < links.size(); ++i) {
        std::vector<double> misses;
        for (const Neighbour& n : index.around(i, neighbourCount)) {
            const Pair step = offsets[i] - offsets[n.index];
            const Pair miss =
                kmPerDegreeAt(links[i].modern.lat) * Pair{longitudeNear(step.lon, 0), step.lat} / scales;
            misses.push_back(std::hypot(miss.lon, miss.lat));
        }
        errors.push_back(median(misses));
    }
    return errors;
}

/// The rotation without the places of one fold; none if the rest do not determine it.
Rotation rotationWithout(const RotationEstimate& estimate, const std::set<std::string_view>& withheld) {
    std::vector<RotationControl> rest = estimate.controls;
    std::erase_if(rest, [&](const RotationControl& control) { return withheld.contains(control.id); });
    try {
        return adjustRotation(rest, estimate.options, &estimate.fit).rotation;
    } catch (const Error&) {
        return Rotation();
    }
}

/// Compares every prediction that the rotation changes, so it also pays for the tear along its border.
finding::TurnTried tryPredictions(const OrderedPlaces& places, const Block& block,
                                  const RotationEstimate& estimate, const TurnLimits& limits) {
    const auto predictors = static_cast<std::size_t>(limits.predictors);
    constexpr double resolutionKm = 10;
    const RotationFit& fit = estimate.fit;
    const std::vector<Link> links = likeliestLinks(places, block, fit);
    std::vector<bool> turned;
    for (const std::size_t i : places.identified())
        turned.push_back(block[i]);
    const NeighbourIndex index(pointsOf(links, &Link::modern));
    const std::vector<double> without =
        withheldErrors(turned, links, index, Rotation(), fit.scales, predictors);
    std::vector<double> gains;
    for (std::size_t fold = 0; fold < folds; ++fold) {
        std::set<std::string_view> withheld;
        const auto inFold = [&](std::size_t k) {
            return static_cast<std::size_t>(folds *
                                            randomKeyOf(links[k].modern.lon, links[k].modern.lat, 0)) == fold;
        };
        for (std::size_t k = 0; k < links.size(); ++k)
            if (inFold(k))
                withheld.insert(places[places.identified()[k]].id);
        const std::vector<double> with =
            withheldErrors(turned, links, index, rotationWithout(estimate, withheld), fit.scales, predictors);
        for (std::size_t k = 0; k < links.size(); ++k)
            if (inFold(k) && (turned[k] || with[k] != without[k]))
                gains.push_back(std::log((without[k] + resolutionKm) / (with[k] + resolutionKm)));
    }
    const int freedom = static_cast<int>(gains.size()) - 1;
    const TestResult test{studentStatistic(gains), studentCritical(freedom, 2 * predictionLevel), freedom};
    // The statistic's own standard deviation is 1.
    const bool marginal = std::abs(test.statistic - test.critical) < 1 ||
                          (!test.passed() && std::abs(fit.rotation.angle()) < plainAngle);
    return {
        countTurned(block), fit.rotation.angle(), std::exp(-mean(gains)), test, !test.passed(), {}, marginal};
}

struct Trial {
    Block block;
    RotationEstimate estimate;
    finding::TurnTried verdict;
    /// What the estimate decided on the way.
    std::vector<Finding> findings;
};

/// A rotation rests on the block's own parts of the catalogue, so that no identification elsewhere changes
/// it, unless these have too few unturned places.
Block takenOrForeign(const OrderedPlaces& places, const Block& block, const Block& taken) {
    constexpr std::size_t fewestUnturned = 24;
    std::set<std::size_t> parts;
    for (const std::size_t i : places.identified())
        if (block[i])
            parts.insert(places[i].part);
    Block barred = taken;
    std::size_t unturned = 0;
    for (const std::size_t i : places.identified()) {
        barred[i] = taken[i] || !parts.contains(places[i].part);
        unturned += barred[i] || block[i] ? 0 : 1;
    }
    return unturned >= fewestUnturned ? barred : taken;
}

/// Settles a proposed block among its own surroundings. Empty if it dissolves, or its angle is too small to
/// tell.
std::optional<Trial> tryBorder(const OrderedPlaces& places, Block block, BorderClue clue, const Block& taken,
                               const SearchSettings& settings, const Monitor& monitor) {
    QuietMonitor quiet(&monitor);
    for (int widening = 0;; ++widening) {
        const Surroundings near(places, Surroundings::around(places, block, taken));
        Block local = near.inward(block);
        if (widening == 0 &&
            chanceOfShuffle(near.places(), near.places().identified()).value_or(1) > shuffleLevel)
            return std::nullopt;
        const std::optional<RotationEstimate> estimate = settle(near.places(), local, clue, settings, quiet);
        if (!estimate)
            return std::nullopt;
        const std::size_t before = countTurned(block);
        block = near.outward(local);
        constexpr double growth = 1.25;
        constexpr int mostWidenings = 2;
        if (widening < mostWidenings && countTurned(block) > growth * before &&
            near.places().size() < places.identified().size())
            continue;
        const RotationFit& fit = estimate->fit;
        const double size = std::abs(fit.rotation.angle());
        if (size < smallestAngle ||
            size < studentCritical(fit.overall.freedom, angleLevel) * fit.angleSd.degrees())
            return std::nullopt;
        Trial trial{block, *estimate, tryPredictions(near.places(), local, *estimate, settings.limits), {}};
        if (trial.verdict.kept && 1 - trial.verdict.errorRatio < settings.limits.leastGainOfHalfTurn *
                                                                     std::sin(size / 2 * radiansPerDegree))
            return std::nullopt;
        for (const std::size_t i : places.identified())
            if (block[i] && trial.verdict.ids.size() < smallestBlock)
                trial.verdict.ids.push_back(places[i].id);
        if (trial.verdict.kept) {
            QuietMonitor journal(&monitor);
            const Surroundings own(places,
                                   Surroundings::around(places, block, takenOrForeign(places, block, taken)));
            trial.estimate = estimateRotation(own.places(), own.inward(block), settings, journal);
            trial.findings = std::move(journal.findings);
        }
        return trial;
    }
}

/// With the border under which the rotation gains most, among those that pass the test if any does.
std::optional<Trial> tryBlock(const OrderedPlaces& places, const Block& block, const Block& taken,
                              const SearchSettings& settings, const Monitor& monitor) {
    const auto merit = [](const std::optional<Trial>& trial) {
        return trial ? std::pair(trial->verdict.kept ? 2 : 1,
                                 -std::log(trial->verdict.errorRatio) * (trial->verdict.test.freedom + 1))
                     : std::pair(0, 0.0);
    };
    std::optional<Trial> byShift = tryBorder(places, block, BorderClue::Shift, taken, settings, monitor);
    std::optional<Trial> byBearings =
        tryBorder(places, block, BorderClue::Bearings, taken, settings, monitor);
    return merit(byBearings) > merit(byShift) ? byBearings : byShift;
}

bool overlap(const Block& a, const Block& b) {
    return !std::ranges::equal(a, b, [](bool first, bool second) { return !first || !second; });
}

/// Each proposal is tried by itself, and again if a better one has taken some of its places.
std::vector<Trial> tryProposals(const OrderedPlaces& places, const SearchSettings& settings,
                                const Monitor& monitor) {
    const std::vector<Block> proposals = proposeBlocks(places, smallestBlock, smallestAngle, settings.limits);
    Block taken(places.size());
    std::vector<std::optional<Trial>> first(proposals.size());
    parallelFor(proposals.size(),
                [&](std::size_t p) { first[p] = tryBlock(places, proposals[p], taken, settings, monitor); });
    std::vector<Trial> trials;
    for (std::size_t p = 0; p < proposals.size(); ++p) {
        std::optional<Trial>& trial = first[p];
        if (overlap(proposals[p], taken))
            continue;
        if (trial && overlap(trial->block, taken))
            trial = tryBlock(places, proposals[p], taken, settings, monitor);
        if (!trial)
            continue;
        for (std::size_t i = 0; i < places.size() && trial->verdict.kept; ++i)
            taken[i] = taken[i] || trial->block[i];
        trials.push_back(std::move(*trial));
    }
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) { return -trial.verdict.test.statistic; });
    return trials;
}

} // namespace

ResolvedTurns searchTurns(const OrderedPlaces& places, const RotationSettings& settings, Monitor& monitor,
                          const TurnLimits& limits) {
    ResolvedTurns resolved{{{}, std::vector<int>(places.size())}, {}, true};

    for (const Trial& trial : tryProposals(places, {settings, limits}, monitor)) {
        monitor.decided(trial.verdict);
        if (!trial.verdict.kept)
            continue;
        monitor.replay(trial.findings);
        resolved.turns.rotations.push_back(trial.estimate.fit.rotation);
        resolved.estimates.emplace_back(trial.estimate);
        for (const std::size_t i : places.identified())
            if (trial.block[i])
                resolved.turns.numbers[i] = static_cast<int>(resolved.estimates.size());
    }
    if (resolved.estimates.empty())
        monitor.decided(finding::NoTurn{});
    addUnidentified(places, resolved.turns.numbers, resolved.estimates);
    return resolved;
}

} // namespace ptolemy
