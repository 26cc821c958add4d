#include "core/coast/chain.h"

#include "core/base/statistics.h"
#include "core/prediction/error_model.h"

namespace ptolemy {
namespace {

using Eigen::ArrayXf;
using Eigen::ArrayXXf;

/// A belief about a place's point, if the text has the sea on its right and if on its left.
using Belief = std::array<ArrayXf, 2>;

Belief scaledToOne(const Belief& belief) {
    const float total = belief[0].sum() + belief[1].sum();
    return {belief[0] / total, belief[1] / total};
}

} // namespace

std::vector<double> restartsOf(const std::vector<AncientPoint>& coast) {
    // A step is as likely a restart as not if it is this many times the usual one, or twice as long as the
    // way to an earlier place and a usual step more.
    constexpr double longSteps = 6;
    constexpr std::size_t fewestOfAStretch = 5;
    // The finest step of his coordinates, in degrees.
    constexpr double finest = 1.0 / 12;
    std::vector<Vector3> points;
    std::vector<double> steps;
    for (const AncientPoint point : coast) {
        points.push_back(unitVector(point));
        if (points.size() > 1)
            steps.push_back(chordKm(points.end()[-2], points.back()));
    }
    const double usual = std::max(finest * kmPerDegree, median(steps));
    std::vector<double> restarts(coast.size(), 1);
    for (std::size_t k = 1; k < coast.size(); ++k) {
        double half = longSteps * usual;
        for (std::size_t earlier = 0; earlier + fewestOfAStretch < k; ++earlier)
            half = std::min(half, usual + 2 * chordKm(points[earlier], points[k]));
        const double odds = std::pow(std::max(steps[k - 1], usual) / half, 6);
        restarts[k] = odds / (1 + odds);
    }
    return restarts;
}

Transitions transitionsOf(const Posterior& from, const ChainLink& link, const StepModel& model) {
    const Posterior& to = link.posterior;
    const Kilometres between = stepKm(from.predicted().position, to.predicted().position,
                                      kmPerDegreeAt(normalised(to.predicted().position).lat));
    // The error of the second place, given that of the first, follows Student's distribution.
    PerAxis<ArrayXf> expected;
    PerAxis<float> precision;
    for (const Axis axis : axes) {
        const double variance = to.predicted().variance[axis];
        expected[axis] =
            static_cast<float>(link.correlation * std::sqrt(variance / from.predicted().variance[axis])) *
            from.offsets[axis];
        precision[axis] =
            static_cast<float>(1 / (studentFreedom * (variance * (1 - square(link.correlation)) +
                                                      (square(from.cellKm()) + square(to.cellKm())) / 12)));
    }
    // Of two points that are closer than this, either may come first.
    const auto blurKm = static_cast<float>(std::max({from.cellKm(), to.cellKm(), Shore::cellKm(0)}));
    // No step is impossible, or a chain whose shores do not connect would have no solution.
    constexpr double leastJump = 1e-5;
    const auto jump = static_cast<float>(std::max(leastJump, 1 - (1 - link.restart) * link.trust));
    const auto slip = static_cast<float>(link.identified ? model.slip : 0);
    // After a restart the sea is on either side.
    const auto change = static_cast<float>(square(link.restart) / 2);
    // A point stands for a stretch of shore, within which no detour shows.
    const float slackKm = Ring::smoothedKm + blurKm;
    const auto perDetour = static_cast<float>(1 / model.detour);
    const Eigen::Index count = from.weights.size();
    const auto table = [&] { return ArrayXXf(count, to.weights.size()); };
    Transitions transitions{{table(), table()}, table()};
    ArrayXf onRing(count);
    ArrayXf density;
    ArrayXf along;
    ArrayXf follows;
    for (Eigen::Index b = 0; b < to.weights.size(); ++b) {
        const Ring* ring = to.rings[b];
        for (Eigen::Index a = 0; a < count && (b == 0 || ring != to.rings[b - 1]); ++a)
            onRing[a] = ring != nullptr && from.rings[a] == ring ? (1 - jump) / 2 : 0;
        density = (1 + precision.lon * (to.offsets.lon[b] - expected.lon).square() +
                   precision.lat * (to.offsets.lat[b] - expected.lat).square())
                      .cube()
                      .inverse();
        // The shorter way round the ring, positive with the sea on the right.
        const float half = ring != nullptr ? ring->km.back() / 2 : 0;
        along = to.alongKm[b] - from.alongKm;
        along -= 2 * half * (1e6F * (along - along.min(half).max(-half))).min(1.0F).max(-1.0F);
        const auto chord =
            ((static_cast<float>(between.lon) + to.offsets.lon[b] - from.offsets.lon).square() +
             (static_cast<float>(between.lat) + to.offsets.lat[b] - from.offsets.lat).square())
                .sqrt();
        const auto detour = perDetour * ((along.abs() + slackKm) / (chord + slackKm) - 1);
        follows = onRing / (1 + detour.max(0.0F).square()).square();
        along = (along / blurKm).min(1.0F).max(-1.0F);
        const auto anyway = 2 * slip * onRing + (jump - change);
        transitions.keeping[0].col(b) = density * (follows * (1 + along) + anyway);
        transitions.keeping[1].col(b) = density * (follows * (1 - along) + anyway);
        transitions.changing.col(b) = density * change;
    }
    return transitions;
}

void weighAlongCoast(std::vector<ChainLink>& chain, const StepModel& model) {
    std::vector<Transitions> transitions(chain.size());
    std::vector<Belief> forward;
    for (std::size_t k = 0; k < chain.size(); ++k) {
        const Posterior& own = chain[k].posterior;
        Belief belief;
        belief.fill(k == 0 ? (own.weights * own.density()).eval() : own.weights);
        if (k > 0)
            transitions[k] = transitionsOf(chain[k - 1].posterior, chain[k], model);
        for (std::size_t side = 0; k > 0 && side < belief.size(); ++side)
            for (Eigen::Index b = 0; b < own.weights.size(); ++b)
                belief[side][b] *= (transitions[k].keeping[side].col(b) * forward.back()[side] +
                                    transitions[k].changing.col(b) * forward.back()[1 - side])
                                       .sum();
        forward.push_back(scaledToOne(belief));
    }
    Belief backward;
    for (std::size_t k = chain.size(); k-- > 0;) {
        ArrayXf& weights = chain[k].posterior.weights;
        if (k + 1 == chain.size())
            backward.fill(ArrayXf::Ones(weights.size()));
        const ArrayXf posterior = forward[k][0] * backward[0] + forward[k][1] * backward[1];
        if (k > 0) {
            const Belief ahead = scaledToOne({weights * backward[0], weights * backward[1]});
            for (std::size_t side = 0; side < ahead.size(); ++side) {
                backward[side] = ArrayXf::Zero(transitions[k].changing.rows());
                for (Eigen::Index b = 0; b < weights.size(); ++b)
                    backward[side] += ahead[side][b] * transitions[k].keeping[side].col(b) +
                                      ahead[1 - side][b] * transitions[k].changing.col(b);
            }
        }
        weights = posterior / posterior.sum();
    }
}

} // namespace ptolemy
