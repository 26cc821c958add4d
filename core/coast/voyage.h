#pragma once

#include "core/coast/pull.h"

namespace ptolemy {

/// A coastal place on the text's way along a coast.
struct Stop {
    AncientPoint corrected;
    Context context;
    /// Its identification, or else its prediction.
    ModernPoint position;
    /// Index into the unplaced places, if it has no identification.
    std::optional<std::size_t> unplaced = {};
};

/// The stops of one unbroken stretch of the text, in its order.
using Voyage = std::vector<Stop>;

/// Leaves out stops that are alone or whose place in the text is unknown, and voyages with nothing to
/// predict.
std::vector<Voyage> voyagesOf(std::vector<Stop> stops);

/// The best position of each stop without an identification, given that the text keeps the sea on one side
/// and its steps keep about their length and direction. The stops form a Markov chain, which the
/// forward-backward algorithm solves (Rabiner 1989, Proc. IEEE 77, 257–286).
std::vector<std::pair<std::size_t, Estimate>>
positionsAlong(const Voyage& voyage, const Land& land, Scales scales, const std::vector<Unplaced>& places);

} // namespace ptolemy
