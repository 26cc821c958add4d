#pragma once

#include "core/coast/posterior.h"

namespace ptolemy {

/// A coastal place, and how it is tied to the one before it in the text.
struct ChainLink {
    Posterior posterior;
    /// Of the errors of the two predictions; 0 if either place is identified.
    double correlation = 0;
    /// From 1 if the step between them surely follows the coast, to 0 if it says nothing.
    double coasting = 0;
    /// Whether either place is identified. Identifications can be wrong, so their order counts less.
    bool identified = false;
};

/// Weighs the points of coastal places together, as a hidden Markov chain in the order of the text.
/// Neighbours have similar errors, and each step keeps the sea on the same side as the last. The
/// forward–backward algorithm solves that exactly, so there is no starting value and no iteration.
void weighAlongCoast(std::vector<ChainLink>& chain);

} // namespace ptolemy
