#include "core/search/initial_solution.h"

#include "core/base/parallel.h"
#include "core/catalogue/resolution.h"
#include "core/search/consensus.h"
#include "core/search/memo.h"
#include "core/units/adjustment.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

// These bound the effort alone. More rounds raise the Rand index of the standard simulation by less than
// 0.01.
constexpr int warmUpRounds = 6;
constexpr int drawsForConsensus = 14;
constexpr int leastChains = 4;
constexpr int settlingRounds = 8;
/// The parameters are averaged over rounds until about this many places have been drawn, within limits.
constexpr int placesAveraged = 15000;
constexpr int fewestAveragedRounds = 2;
constexpr int mostAveragedRounds = 32;
/// The starting scale counts as an observation this good, for places too close together to give one.
constexpr double startingScaleSigma = 0.3;

/// Few places leave more to chance and cost little, so they get up to four times the draws.
int effortFor(const Problem& problem) {
    constexpr int fewPlaces = 600;
    return std::clamp(fewPlaces / static_cast<int>(problem.controls.size() + 1), 1, 4);
}

void advance(Sampler& sampler, const Monitor& monitor) {
    monitor.throwIfCancelled();
    sampler.regroup();
    sampler.sweep();
    sampler.sweep();
}

/// Most nearest neighbours share a unit, so the smaller differences between them show the noise.
Variances varianceBetweenNeighbours(const Problem& problem, const Neighbourhood& neighbourhood) {
    constexpr double share = 0.4;
    constexpr double normalQuantile = 0.74; // of an absolute value, if three pairs in four are sound
    Variances variance;
    for (const Axis axis : axes) {
        std::vector<double> differences;
        std::vector<double> rounding;
        for (std::size_t c = 0; c < problem.controls.size(); ++c) {
            const auto& edges = neighbourhood.edges({c, 0});
            rounding.push_back(problem.option({c, 0}).rounding[axis]);
            for (std::size_t e = 0; e < std::min<std::size_t>(2, edges.size()); ++e)
                if (edges[e].site == neighbourhood.site({edges[e].control, 0}))
                    differences.push_back(
                        std::abs((problem.offset({c, 0}) - problem.offset({edges[e].control, 0}))[axis]));
        }
        variance[axis] = std::max(finestVariance, square(quantile(differences, share) / normalQuantile) / 2 -
                                                      median(rounding));
    }
    return variance;
}

/// The noise from the differences between close neighbours of one group. Residuals about the group's mean
/// would also hold any drift across it, and so would justify ever larger groups.
Variances varianceWithinGroups(const Problem& problem, const Neighbourhood& neighbourhood,
                               const std::vector<Group>& groups) {
    constexpr int partners = 3;
    PerAxis<std::vector<VarianceSample>> samples;
    for (const Group& group : groups)
        for (const Member member : group) {
            int taken = 0;
            for (const Neighbourhood::Edge& edge : neighbourhood.edges(member)) {
                const auto other = std::lower_bound(group.begin(), group.end(), Member{edge.control, 0});
                if (other == group.end() || neighbourhood.site(*other) != edge.site)
                    continue;
                const Pair apart = problem.offset(member) - problem.offset(*other);
                const Variances rounding = problem.option(member).rounding + problem.option(*other).rounding;
                for (const Axis axis : axes)
                    if (!problem.option(member).sigmaGiven[axis])
                        samples[axis].push_back({square(apart[axis]) / 2, rounding[axis] / 2});
                if (++taken == partners)
                    break;
            }
        }
    // Clipped hard, or a group that straddles a real border would raise the noise until the border vanishes.
    constexpr double clip =
        1.345; // sigmas; Huber's constant, which keeps 95% of the efficiency for normal errors
    return baseVarianceOf(samples, problem.baseVariance, clip);
}

/// The scales from within the groups, steadied by the trend between them, where their shifts count as noise.
Scales improvedScales(const Problem& problem, const std::vector<Group>& groups, Variances shiftVariance) {
    const Pair meanShift = trendOf(problem.links(), problem.scales).shift;
    Pair normal;
    Pair right;
    Pair total;
    Pair meanArm;
    Pair meanOffset;
    for (const Group& group : groups) {
        const UnitFit fit = adjustUnit(problem, group);
        const auto [centre, ownNormal, ownRight] = scaleNormalsOf(problem, group, fit);
        normal = normal + ownNormal;
        right = right + ownRight;
        if (group.size() < smallestUnit)
            continue;
        const Pair weight = weightOf(shiftVariance + varianceOf(fit.weight));
        normal = normal + weight * centre * centre;
        right = right + weight * centre * (fit.shift - meanShift);
        total = total + weight;
        meanArm = meanArm + weight * centre;
        meanOffset = meanOffset + weight * (fit.shift - meanShift);
    }
    Scales scales = problem.scales;
    for (const Axis axis : axes) {
        if (total[axis] > 0) {
            normal[axis] -= square(meanArm[axis]) / total[axis];
            right[axis] -= meanArm[axis] * meanOffset[axis] / total[axis];
        }
        scales[axis] = std::max(scales[axis] / 2,
                                scales[axis] + right[axis] / (normal[axis] + 1 / square(startingScaleSigma)));
    }
    return scales;
}

template <class Key>
std::vector<Subset> subsetsIn(std::map<Key, Subset> keyed) {
    std::vector<Subset> subsets;
    subsets.reserve(keyed.size());
    for (auto& [key, subset] : keyed)
        subsets.push_back(std::move(subset));
    return subsets;
}

/// The two scales and the two base variances.
Memo::Values sampledParameters(Problem problem, const Neighbourhood& neighbourhood, PerAxis<bool> held,
                               std::uint64_t seed, const Monitor& monitor) {
    problem.setBaseVariance(varianceBetweenNeighbours(problem, neighbourhood));
    Sampler sampler(problem, neighbourhood, Random(seed));
    sampler.sweep();
    // Stochastic expectation-maximisation (Celeux and Diebolt 1985, Comput. Stat. Q. 2, 73–82). The result is
    // the mean of its last rounds, of which many places need few.
    const int settling = settlingRounds * effortFor(problem);
    const int parameterRounds =
        settling + std::clamp(placesAveraged / static_cast<int>(problem.controls.size() + 1),
                              fewestAveragedRounds, mostAveragedRounds);
    Scales scaleSum;
    Variances varianceSum;
    double count = 0;
    for (int round = 0; round < parameterRounds; ++round) {
        advance(sampler, monitor);
        const std::vector<Group> groups = sampler.groups();
        const Scales scales = improvedScales(problem, groups, sampler.shiftVariance());
        for (const Axis axis : axes)
            problem.scales[axis] = held[axis] ? problem.scales[axis] : scales[axis];
        problem.setBaseVariance(varianceWithinGroups(problem, neighbourhood, groups));
        sampler.refresh();
        if (round >= settling) {
            scaleSum = scaleSum + problem.scales;
            varianceSum = varianceSum + problem.baseVariance;
            ++count;
        }
    }
    const Variances variance = 1 / count * varianceSum;
    return {scaleSum.lon / count, scaleSum.lat / count, variance.lon, variance.lat};
}

} // namespace

void approximateParameters(Problem& problem, const Neighbourhood& neighbourhood, PerAxis<bool> held,
                           std::uint64_t seed, const Monitor& monitor) {
    if (held.lon && held.lat && !problem.estimatesAnySigma())
        return;
    const Memo::Values found =
        remembered(problem, neighbourhood, {seed, held.lon ? 1U : 0U, held.lat ? 1U : 0U}, 4,
                   [&] { return sampledParameters(problem, neighbourhood, held, seed, monitor); });
    problem.scales = {held.lon ? problem.scales.lon : found[0], held.lat ? problem.scales.lat : found[1]};
    problem.setBaseVariance({found[2], found[3]});
}

Draws drawDivisions(const Problem& problem, const Neighbourhood& neighbourhood, std::uint64_t seed,
                    int drawsPerChain, const Monitor& monitor) {
    const std::size_t chains = leastChains * static_cast<std::size_t>(effortFor(problem));
    Draws draws(chains * drawsPerChain);
    parallelFor(chains, [&](std::size_t chain) {
        Sampler sampler(problem, neighbourhood, Random(seed, 1 + chain));
        sampler.sweep();
        for (int round = -warmUpRounds; round < drawsPerChain; ++round) {
            advance(sampler, monitor);
            if (round >= 0)
                draws[chain * drawsPerChain + round] = sampler.states();
        }
    });
    return draws;
}

std::vector<Subset> initialSubsets(const Problem& problem, const Neighbourhood& neighbourhood,
                                   std::uint64_t seed, const Monitor& monitor) {
    // The number of each control point's subset, from 1.
    const Memo::Values numbers = remembered(problem, neighbourhood, {seed}, problem.controls.size(), [&] {
        Memo::Values found(problem.controls.size());
        double number = 0;
        for (const Subset& subset : consensusOf(
                 drawDivisions(problem, neighbourhood, seed, drawsForConsensus, monitor), neighbourhood)) {
            ++number;
            for (const std::size_t control : subset)
                found[control] = number;
        }
        return found;
    });
    std::map<double, Subset> numbered;
    for (std::size_t c = 0; c < numbers.size(); ++c)
        if (numbers[c] > 0)
            numbered[numbers[c]].push_back(c);
    return subsetsIn(std::move(numbered));
}

std::vector<Subset> givenSubsets(const Problem& problem) {
    std::map<std::string_view, Subset> named;
    for (std::size_t c = 0; c < problem.controls.size(); ++c)
        for (const Option& option : problem.controls[c].options)
            if (!option.group.empty() && (named[option.group].empty() || named[option.group].back() != c))
                named[option.group].push_back(c);
    return subsetsIn(std::move(named));
}

} // namespace ptolemy
