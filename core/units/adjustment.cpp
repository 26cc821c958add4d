#include "core/units/adjustment.h"

#include "core/catalogue/resolution.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// A unit has no extent if its weighted sum of squared distances from its centre is below this.
constexpr double leastNormal = 1e-6;
/// Keeps the t-test of error-free data from dividing by zero.
constexpr double leastScaleSd = 1e-6;
/// In given units, errors beyond this many sigmas are gross and do not raise the estimated noise.
constexpr double grossSigmas = 3;

Pair standardised(Pair difference, Variances variance) {
    Pair w;
    for (const Axis axis : axes)
        w[axis] = variance[axis] > square(negligible) ? difference[axis] / std::sqrt(variance[axis]) : 0;
    return w;
}

} // namespace

Pair UnitFit::normalised(Pair offset, Variances variance) const {
    return standardised(shift - offset, variance - varianceOf(weight));
}

Pair UnitFit::normalisedIfJoined(Pair offset, Variances variance) const {
    return standardised(shift - offset, variance + varianceOf(weight));
}

UnitFit adjustUnit(const Problem& problem, const Group& group) {
    UnitFit fit;
    if (group.empty())
        return fit;
    for (const Member member : group) {
        const Pair weight = weightOf(problem.option(member).variance);
        fit.weight = fit.weight + weight;
        fit.shift = fit.shift + weight * problem.offset(member);
    }
    fit.shift = fit.shift / fit.weight;
    for (std::size_t i = 0; i < group.size(); ++i) {
        const Pair offset = problem.offset(group[i]);
        const Variances variance = problem.option(group[i]).variance;
        fit.squares = fit.squares + squared(fit.shift - offset) / variance;
        const Pair w = fit.normalised(offset, variance);
        if (const double size = largest(w); size > fit.worst && group.size() > 1) {
            fit.worst = size;
            fit.worstMember = i;
        }
    }
    return fit;
}

UnitTests::UnitTests(TestLevels levels) : levels_(levels) {
    levels.validate();
    individual_ = normalCritical(levels.individual);
}

double UnitTests::overallCritical(std::size_t members) const {
    if (members < 2)
        return 0;
    if (overall_.size() <= members)
        overall_.resize(members + 1, 0);
    if (overall_[members] == 0)
        overall_[members] = chiSquaredCritical(2.0 * static_cast<double>(members - 1), levels_.overall);
    return overall_[members];
}

TestResult UnitTests::overall(const UnitFit& fit, std::size_t members) const {
    return {sum(fit.squares), overallCritical(members), 2 * (static_cast<int>(members) - 1)};
}

bool UnitTests::passes(const Problem& problem, const Group& group) const {
    const UnitFit fit = adjustUnit(problem, group);
    return group.size() >= smallestUnit && fit.worst <= individual_ && overall(fit, group.size()).passed();
}

ScaleNormals scaleNormalsOf(const Problem& problem, const Group& unit, const UnitFit& fit) {
    ScaleNormals sums;
    for (const Member member : unit)
        sums.centre = sums.centre + plain(problem.option(member).modern) /
                                        plain(problem.option(member).variance) / fit.weight;
    for (const Member member : unit) {
        const Option& option = problem.option(member);
        const Pair arm = plain(option.modern) - sums.centre;
        sums.normal = sums.normal + squared(arm) / option.variance;
        sums.right = sums.right + arm * (problem.offset(member) - fit.shift) / plain(option.variance);
    }
    return sums;
}

// The axes are independent adjustments, each with one normal equation.
ScaleFit adjustScales(const Problem& problem, const std::vector<Group>& units, double alpha) {
    Pair normal;
    Pair right;
    Pair squares;
    Pair ownNormal;
    Pair ownRight;
    int freedom = -1;
    for (const Group& unit : units) {
        const UnitFit fit = adjustUnit(problem, unit);
        const ScaleNormals own = scaleNormalsOf(problem, unit, fit);
        normal = normal + own.normal;
        right = right + own.right;
        squares = squares + fit.squares;
        for (const Axis axis : axes) {
            constexpr double leastVariance = 0.01; // three places can agree exactly by chance
            const double variance = std::max(
                leastVariance, fit.squares[axis] / std::max(1.0, static_cast<double>(unit.size()) - 1));
            ownNormal[axis] += own.normal[axis] / variance;
            ownRight[axis] += own.right[axis] / variance;
        }
        freedom += static_cast<int>(unit.size()) - 1;
    }
    ScaleFit fit;
    fit.scales = fit.aPosteriori = problem.scales;
    for (const Axis axis : axes) {
        fit.determined[axis] = normal[axis] > leastNormal && freedom > 0;
        if (!fit.determined[axis])
            continue;
        const double change = right[axis] / normal[axis];
        fit.scales[axis] += change;
        fit.aPosteriori[axis] += ownRight[axis] / ownNormal[axis];
        fit.aPosterioriSd[axis] = 1 / std::sqrt(ownNormal[axis]);
        const double s0 = std::sqrt(std::max(squares[axis] - change * right[axis], 0.0) / freedom);
        fit.sd[axis] = s0 / std::sqrt(normal[axis]);
        fit.test[axis] = {std::abs(change) / std::max(fit.sd[axis], leastScaleSd),
                          studentCritical(freedom, alpha), freedom};
    }
    return fit;
}

Variances estimateBaseVariance(const Problem& problem, const std::vector<Group>& units) {
    PerAxis<std::vector<VarianceSample>> samples;
    for (const Group& unit : units) {
        const UnitFit fit = adjustUnit(problem, unit);
        for (const Member member : unit) {
            const Option& option = problem.option(member);
            const Pair w = fit.normalised(problem.offset(member), option.variance);
            for (const Axis axis : axes)
                if (!option.sigmaGiven[axis] && unit.size() > 1)
                    samples[axis].push_back({square(w[axis]) * option.variance[axis], option.rounding[axis]});
        }
    }
    return baseVarianceOf(samples, problem.baseVariance, grossSigmas);
}

Variances baseVarianceOf(const PerAxis<std::vector<VarianceSample>>& samples, Variances start, double clip) {
    // The mean of min(z², clip²) for a standard normal z.
    const double tail = std::erfc(clip / std::numbers::sqrt2);
    const double expected =
        1 + (square(clip) - 1) * tail - clip * std::sqrt(2 / std::numbers::pi) * std::exp(-square(clip) / 2);
    constexpr int iterations = 20; // of a fixed point, ample for three digits
    Variances base;
    for (const Axis axis : axes) {
        base[axis] = std::max(start[axis], finestVariance);
        for (int iteration = 0; iteration < iterations && !samples[axis].empty(); ++iteration) {
            double squares = 0;
            for (const auto [error, rounding] : samples[axis])
                squares += std::min(square(clip), error / (base[axis] + rounding)) / expected;
            base[axis] = std::max(finestVariance, base[axis] * squares / samples[axis].size());
        }
    }
    return base;
}

} // namespace ptolemy
