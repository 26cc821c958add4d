#pragma once

#include "core/base/fitted.h"
#include "core/coast/posterior.h"

namespace ptolemy {

/// A coastal place, and how it is tied to the one before it in the text.
struct ChainLink {
    Posterior posterior;
    /// Of the errors of the two predictions; 0 if either place is identified.
    double correlation = 0;
    /// That the text begins another stretch of coast here, as Waypoint has it.
    double restart = 0;
    /// Whether either place is identified, and the chance that its neighbours do not contradict that.
    bool identified = false;
    double trust = 1;
    /// See Waypoint.
    int seaSide = 0;
    /// The share of its prediction's variance that it has in common with its neighbours.
    double sharedShare = 0;
};

/// How the text goes from one coastal place to the next.
struct StepModel {
    /// The weight of any step on the same shore to or from an identified place, beside 1 for one that goes
    /// straight on. An identification may be a little off, or a site may lie on the other side of a
    /// peninsula.
    double slip = fitted::slipWeight;
    /// A step keeps a quarter of its weight if its way along the shore exceeds its chord by this share.
    double detour = fitted::detourShare;
    /// The odds that the sea is on the side on which his map has it.
    double sideOdds = fitted::sideOdds;
};

/// The likelihood of the step from each point of one place to each of the next. The error of a place is much
/// like its neighbour's, so most steps are out of the question, and only the others are kept.
class Transitions {
public:
    /// A weight for each point of a place, if the text has the sea on its right and if on its left.
    using Belief = std::array<Eigen::ArrayXf, 2>;

    Transitions(const Posterior& from, const ChainLink& link, const StepModel& model);

    /// The sums over all steps that arrive at each point of the second place, and over all that leave each
    /// point of the first.
    Belief forward(const Belief& first) const;
    Belief backward(const Belief& second) const;

private:
    static constexpr Eigen::Index width = 8;
    using Row = Eigen::Array<float, width, 1>;
    /// The steps to one point from a few points in a row.
    struct Steps {
        Eigen::Index from = 0;
        Eigen::Index to = 0;
        /// If the sea stays on the right, if it stays on the left, and if it changes sides.
        std::array<Row, 2> keeping;
        Row changing;
    };
    Eigen::Index count_;
    std::vector<Steps> steps_;
    /// Of a step to each point of the second place from anywhere.
    Eigen::ArrayXf stray_;
};

/// Weighs the points of coastal places together, as a hidden Markov chain in the order of the text.
/// Neighbours have similar errors, and each step follows the shore with the sea on the same side as the last.
/// The forward–backward algorithm solves that exactly, so there is no starting value and no iteration.
void weighAlongCoast(std::vector<ChainLink>& chain, const StepModel& model = {});

} // namespace ptolemy
