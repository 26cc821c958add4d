#pragma once

#include "core/identification/identify.h"

#include <functional>

// From the weighed proposals to each place's answer.

namespace ptolemy {

/// A site is proposed from this probability on.
inline constexpr double leastProposed = 0.02;
/// Multiplies the odds of a site that the user has given to a place, which is then all but taken.
inline constexpr double certainOdds = 1e4;

/// Puts the likeliest proposal first, and keeps of the negligible ones those that a decision could raise.
void sortProposals(PlaceIdentity& identity);
/// Sets `matched` and `contradicted`.
void chooseAnswer(const Place& place, PlaceIdentity& identity, double minProbability);

/// The result of identify() for the places `asMatched`, given what the user has decided since: the same
/// places now have the candidates of `decided`, and some proposals are rejected. A rejection brings up the
/// runner-up and frees the site for other places, and an acceptance takes the site from them. No prediction
/// is repeated, so places that compete for none of these sites keep their probabilities exactly.
Identification obeyDecisions(Identification matches, std::span<const Place> asMatched,
                             std::span<const Place> decided,
                             const std::function<bool(std::size_t place, const Proposal&)>& isRejected,
                             double minProbability);

} // namespace ptolemy
