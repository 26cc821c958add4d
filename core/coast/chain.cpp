#include "core/coast/chain.h"

#include "core/base/fitted.h"
#include "core/prediction/error_model.h"

namespace ptolemy {
namespace {

using Eigen::ArrayXf;
using Eigen::ArrayXXf;

/// A belief about a place's point, if the text has the sea on its right and if on its left.
using Belief = std::array<ArrayXf, 2>;

/// The chance, at each step, that the text goes on along the coast in the other direction.
constexpr float turningShare = 0.005F;
/// The odds that a step between two lost places goes forward. They are far higher than identified places
/// show, since the order of a coast is the surest thing that the text says, and those also step back by being
/// misidentified.
constexpr double forwardOdds = 5000;

/// For each point, how many times as much shore a step from it can reach as on a straight coast. A chain
/// would gain that factor at every step, and so prefer any ragged coast to the smooth one that its places
/// describe.
ArrayXf crowdingOf(const Posterior& place, PerAxis<float> precision) {
    // The integral of the step's density along a straight line.
    const auto straightKm =
        static_cast<float>(3 * std::numbers::pi / 8 * std::sqrt(2 / (precision.lon + precision.lat)));
    ArrayXf km(place.lengths.size());
    for (Eigen::Index b = 0; b < km.size(); ++b)
        km[b] = (place.lengths / (1 + precision.lon * (place.offsets.lon[b] - place.offsets.lon).square() +
                                  precision.lat * (place.offsets.lat[b] - place.offsets.lat).square())
                                     .cube())
                    .sum();
    return (km / straightKm).max(1.0F);
}

/// The likelihood of the step from each point of one place (rows) to each of the next (columns), for either
/// side.
std::array<ArrayXXf, 2> transitionsOf(const Posterior& from, const ChainLink& link) {
    const Posterior& to = link.posterior;
    const Kilometres between = stepKm(from.predicted().position, to.predicted().position,
                                      kmPerDegreeAt(normalised(to.predicted().position).lat));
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
    // The likelihood of a step is (1 + strength · cos)⁴, where the cosine is that of its angle with the
    // coast.
    const double root =
        std::pow(link.identified ? fitted::forwardShare / (1 - fitted::forwardShare) : forwardOdds, 0.25);
    const auto strength = static_cast<float>(link.coasting * (root - 1) / (root + 1) / 2);
    const auto shortest = static_cast<float>(std::max(from.cellKm(), to.cellKm()) / 2 + 1);
    std::array<ArrayXXf, 2> transitions{ArrayXXf(from.weights.size(), to.weights.size()),
                                        ArrayXXf(from.weights.size(), to.weights.size())};
    const ArrayXf crowding = link.correlation > 0
                                 ? crowdingOf(to, precision).pow(static_cast<float>(link.correlation)).eval()
                                 : ArrayXf::Ones(to.weights.size()).eval();
    ArrayXf density;
    ArrayXf along;
    for (Eigen::Index b = 0; b < to.weights.size(); ++b) {
        density = (1 + precision.lon * (to.offsets.lon[b] - expected.lon).square() +
                   precision.lat * (to.offsets.lat[b] - expected.lat).square())
                      .cube()
                      .inverse() /
                  crowding[b];
        const auto east = static_cast<float>(between.lon) + to.offsets.lon[b] - from.offsets.lon;
        const auto north = static_cast<float>(between.lat) + to.offsets.lat[b] - from.offsets.lat;
        along = strength *
                (east * (from.landward.lat + to.landward.lat[b]) -
                 north * (from.landward.lon + to.landward.lon[b])) *
                (east.square() + north.square() + shortest * shortest).rsqrt();
        transitions[0].col(b) = density * (1 + along).square().square();
        transitions[1].col(b) = density * (1 - along).square().square();
    }
    return transitions;
}

/// Normalised, after the chance that the text changes its direction.
Belief mixed(const Belief& belief) {
    const float total = belief[0].sum() + belief[1].sum();
    const ArrayXf moving = turningShare * (belief[1] - belief[0]);
    return {(belief[0] + moving) / total, (belief[1] - moving) / total};
}

} // namespace

void weighAlongCoast(std::vector<ChainLink>& chain) {
    std::vector<std::array<ArrayXXf, 2>> transitions(chain.size());
    std::vector<Belief> forward;
    for (std::size_t k = 0; k < chain.size(); ++k) {
        const Posterior& own = chain[k].posterior;
        Belief belief;
        if (k == 0)
            belief.fill(own.weights * own.density());
        else
            transitions[k] = transitionsOf(chain[k - 1].posterior, chain[k]);
        for (std::size_t side = 0; k > 0 && side < belief.size(); ++side) {
            belief[side] = own.weights;
            for (Eigen::Index b = 0; b < own.weights.size(); ++b)
                belief[side][b] *= (transitions[k][side].col(b) * forward.back()[side]).sum();
        }
        forward.push_back(mixed(belief));
    }
    Belief backward;
    for (std::size_t k = chain.size(); k-- > 0;) {
        ArrayXf& weights = chain[k].posterior.weights;
        if (k + 1 == chain.size())
            backward.fill(ArrayXf::Ones(weights.size()));
        const ArrayXf posterior = forward[k][0] * backward[0] + forward[k][1] * backward[1];
        if (k > 0) {
            const Belief ahead = mixed({weights * backward[0], weights * backward[1]});
            for (std::size_t side = 0; side < ahead.size(); ++side) {
                backward[side] = ArrayXf::Zero(transitions[k][side].rows());
                for (Eigen::Index b = 0; b < weights.size(); ++b)
                    backward[side] += ahead[side][b] * transitions[k][side].col(b);
            }
        }
        weights = posterior / posterior.sum();
    }
}

} // namespace ptolemy
