#include "core/coast/chain.h"

#include "core/prediction/error_model.h"

namespace ptolemy {
namespace {

using Eigen::ArrayXf;
using Belief = Transitions::Belief;

Belief scaledToOne(const Belief& belief) {
    const float total = belief[0].sum() + belief[1].sum();
    return {belief[0] / total, belief[1] / total};
}

/// Lengthened to a multiple of `width`, by this value.
ArrayXf padded(const ArrayXf& values, Eigen::Index width, float value) {
    ArrayXf longer = ArrayXf::Constant((values.size() + width - 1) / width * width, value);
    longer.head(values.size()) = values;
    return longer;
}

} // namespace

Transitions::Transitions(const Posterior& from, const ChainLink& link, const StepModel& model)
    : count_(from.weights.size()) {
    const Posterior& to = link.posterior;
    const Kilometres between = stepKm(from.predicted().position, to.predicted().position,
                                      kmPerDegreeAt(normalised(to.predicted().position).lat));
    // The error of the second place, given that of the first, follows Student's distribution.
    PerAxis<ArrayXf> start;
    PerAxis<float> regression;
    PerAxis<float> precision;
    // The rectangle around the errors that each row of points leads one to expect.
    PerAxis<ArrayXf> least;
    PerAxis<ArrayXf> most;
    for (const Axis axis : axes) {
        const double variance = to.predicted().variance[axis];
        start[axis] = padded(from.offsets[axis], width, from.offsets[axis][count_ - 1]);
        regression[axis] =
            static_cast<float>(link.correlation * std::sqrt(variance / from.predicted().variance[axis]));
        precision[axis] =
            static_cast<float>(1 / (studentFreedom * (variance * (1 - square(link.correlation)) +
                                                      (square(from.cellKm()) + square(to.cellKm())) / 12)));
        const Eigen::Map<const Eigen::ArrayXXf> rows(start[axis].data(), width, start[axis].size() / width);
        least[axis] = regression[axis] * rows.colwise().minCoeff().transpose();
        most[axis] = regression[axis] * rows.colwise().maxCoeff().transpose();
    }
    // No step is impossible, or a chain whose shores do not connect would have no solution.
    constexpr double leastJump = 1e-5;
    const auto jump = static_cast<float>(std::max(leastJump, 1 - (1 - link.restart) * link.trust));
    const auto slip = static_cast<float>(link.identified ? model.slip : 0);
    // After a restart the sea is on either side.
    const auto change = static_cast<float>(square(link.restart) / 2);
    // Between correlated places, the density is cut off at this share of its peak, which is 8 standard
    // deviations out. A step from anywhere keeps so much weight instead.
    const float faint = link.correlation > 0 ? static_cast<float>(studentDensity(square(8.0))) : 0;
    const float reach = faint > 0 ? std::cbrt(1 / faint) - 1 : INFINITY;
    stray_ = faint * jump * to.density();
    // Of two points that are closer than this, either may come first.
    const auto blurKm = static_cast<float>(std::max({from.cellKm(), to.cellKm(), Shore::cellKm(0)}));
    // A point stands for a stretch of shore, within which no detour shows.
    const float slackKm = Ring::smoothedKm + blurKm;
    const auto perDetour = static_cast<float>(1 / model.detour);
    const ArrayXf startKm = padded(from.alongKm, width, 0);
    // The text has so many places whatever the shore is like. So a step chooses among the points around, and
    // is no likelier where all of them are headlands. Otherwise a whole coast would gather on one cape.
    const ArrayXf share =
        padded(link.identified ? ArrayXf::Ones(count_) : from.intensities.inverse().eval(), width, 0);
    ArrayXf onRing = ArrayXf::Zero(share.size());
    // The land's grid closes a narrow strait, and gives the sea behind it a shore of its own.
    constexpr float strait = 0.03F;
    ArrayXf leaps = onRing;
    ArrayXf gaps;
    constexpr Eigen::Index usualRows = 16;
    steps_.reserve(to.weights.size() * std::min<Eigen::Index>(share.size() / width, usualRows));
    for (Eigen::Index b = 0; b < to.weights.size(); ++b) {
        const Ring* ring = to.rings[b];
        for (Eigen::Index a = 0; a < count_ && (b == 0 || ring != to.rings[b - 1]); ++a) {
            const Ring* last = from.rings[a];
            const bool sameLand = ring != nullptr && last != nullptr && last->mass == ring->mass;
            onRing[a] = sameLand && last == ring ? (1 - jump) / 2 : 0;
            leaps[a] = jump - change + (sameLand && last != ring ? strait : 0);
        }
        const float half = ring != nullptr ? ring->km.back() / 2 : 0;
        const PerAxis<float> end{to.offsets.lon[b], to.offsets.lat[b]};
        gaps = precision.lon * (least.lon - end.lon).max(end.lon - most.lon).max(0.0F).square() +
               precision.lat * (least.lat - end.lat).max(end.lat - most.lat).max(0.0F).square();
        for (Eigen::Index a = 0; a < share.size(); a += width) {
            if (gaps[a / width] >= reach)
                continue;
            const PerAxis<Row> first{start.lon.segment<width>(a), start.lat.segment<width>(a)};
            const Row density = share.segment<width>(a) *
                                ((1 + precision.lon * (end.lon - regression.lon * first.lon).square() +
                                  precision.lat * (end.lat - regression.lat * first.lat).square())
                                     .cube()
                                     .inverse() -
                                 faint)
                                    .max(0.0F);
            if ((onRing.segment<width>(a) == 0).all()) {
                const Row leap = density * leaps.segment<width>(a);
                steps_.push_back({a, b, {leap, leap}, density * change});
                continue;
            }
            // The shorter way round the ring, positive with the sea on the right.
            Row along = to.alongKm[b] - startKm.segment<width>(a);
            along -= 2 * half * (1e6F * (along - along.min(half).max(-half))).min(1.0F).max(-1.0F);
            const Row chord = ((static_cast<float>(between.lon) + end.lon - first.lon).square() +
                               (static_cast<float>(between.lat) + end.lat - first.lat).square())
                                  .sqrt();
            const Row detour = perDetour * ((along.abs() + slackKm) / (chord + slackKm) - 1);
            const Row follows = onRing.segment<width>(a) / (1 + detour.max(0.0F).square()).square();
            along = (along * (1 / blurKm)).min(1.0F).max(-1.0F);
            const Row anyway = 2 * slip * onRing.segment<width>(a) + leaps.segment<width>(a);
            steps_.push_back(
                {a,
                 b,
                 {density * (follows * (1 + along) + anyway), density * (follows * (1 - along) + anyway)},
                 density * change});
        }
    }
}

Belief Transitions::forward(const Belief& first) const {
    const Belief from{padded(first[0], width, 0), padded(first[1], width, 0)};
    Belief second{stray_ * first[0].sum(), stray_ * first[1].sum()};
    for (const Steps& steps : steps_)
        for (std::size_t side = 0; side < second.size(); ++side)
            second[side][steps.to] += (steps.keeping[side] * from[side].segment<width>(steps.from) +
                                       steps.changing * from[1 - side].segment<width>(steps.from))
                                          .sum();
    return second;
}

Belief Transitions::backward(const Belief& second) const {
    Belief first;
    for (std::size_t side = 0; side < first.size(); ++side)
        first[side] = ArrayXf::Constant(count_ + width, (stray_ * second[side]).sum());
    for (const Steps& steps : steps_)
        for (std::size_t side = 0; side < first.size(); ++side)
            first[side].segment<width>(steps.from) +=
                steps.keeping[side] * second[side][steps.to] + steps.changing * second[1 - side][steps.to];
    return {first[0].head(count_), first[1].head(count_)};
}

void weighAlongCoast(std::vector<ChainLink>& chain, const StepModel& model) {
    const auto weighed = [&](const ChainLink& link, const Belief& belief) {
        const auto odds = static_cast<float>(std::pow(model.sideOdds, link.seaSide));
        return scaledToOne({odds * link.posterior.weights * belief[0], link.posterior.weights * belief[1]});
    };
    // A step takes about half a megabyte, so only the last ones are kept for the way back.
    constexpr std::size_t mostKept = 32;
    const auto stepTo = [&](std::size_t k) { return Transitions(chain[k - 1].posterior, chain[k], model); };
    std::vector<Transitions> kept;
    std::vector<Belief> forward;
    for (std::size_t k = 0; k < chain.size(); ++k) {
        const Posterior& own = chain[k].posterior;
        if (k + mostKept < chain.size())
            kept.clear();
        forward.push_back(weighed(chain[k], k == 0 ? Belief{own.density(), own.density()}
                                                   : kept.emplace_back(stepTo(k)).forward(forward.back())));
    }
    Belief backward;
    for (std::size_t k = chain.size(); k-- > 0;) {
        ArrayXf& weights = chain[k].posterior.weights;
        if (k + 1 == chain.size())
            backward.fill(ArrayXf::Ones(weights.size()));
        const ArrayXf posterior = forward[k][0] * backward[0] + forward[k][1] * backward[1];
        if (k > 0) {
            if (kept.empty())
                kept.push_back(stepTo(k));
            backward = kept.back().backward(weighed(chain[k], backward));
            kept.pop_back();
        }
        // Far from control points the steps share nearly all of their error, and the chain would count the
        // shore's shape once for each. So its likelihood is tempered there, down to its square root, which
        // lets the coast slide (Bissiri, Holmes and Walker 2016, J. R. Stat. Soc. B 78, 1103–1130).
        constexpr int steepness = 16;
        const auto tempering = static_cast<float>(std::pow(chain[k].sharedShare, steepness) / 2);
        constexpr float faintest = 1e-30F;
        weights = (posterior / posterior.sum() + faintest).pow(1 - tempering) *
                  (weights * chain[k].posterior.density()).pow(tempering);
        weights /= weights.sum();
    }
}

} // namespace ptolemy
