#include "core/identification/answers.h"

#include "core/base/assignment.h"
#include "core/base/fitted.h"
#include "core/geo/sphere.h"

#include <map>
#include <utility>

namespace ptolemy {
namespace {

/// A proposal this far from all of the user's candidates contradicts them.
constexpr double contradictingKm = 15;

bool hasCandidateWithin(const Place& place, ModernPoint position, double km) {
    return std::any_of(place.candidates.begin(), place.candidates.end(),
                       [&](const Candidate& own) { return distanceKm(own.position, position) <= km; });
}

/// The probability of each proposal, given the claims of all places.
std::vector<std::vector<Claim>>
jointClaims(const Identification& matches, std::span<const Place> places,
            const std::function<bool(std::size_t, const Proposal&)>& isRejected) {
    std::map<std::size_t, std::size_t> slotOfSite;
    std::size_t slotCount = 0;
    std::vector<std::vector<Claim>> claims(places.size());
    for (std::size_t i = 0; i < places.size(); ++i)
        for (const Proposal& proposal : matches.places[i].proposals) {
            const std::size_t slot = proposal.exclusive
                                         ? slotOfSite.try_emplace(proposal.site, slotCount).first->second
                                         : slotCount;
            slotCount = std::max(slotCount, slot + 1);
            const double factor = isRejected(i, proposal)                                        ? 0
                                  : places[i].candidates.empty()                                 ? 1
                                  : hasCandidateWithin(places[i], proposal.position, sameSiteKm) ? certainOdds
                                                                                                 : 0;
            claims[i].push_back({slot, factor * proposal.odds});
        }
    weighJointly(claims, slotCount, fitted::doubletShare);
    return claims;
}

} // namespace

void sortProposals(PlaceIdentity& identity) {
    std::vector<Proposal>& proposals = identity.proposals;
    std::stable_sort(proposals.begin(), proposals.end(),
                     [](const Proposal& a, const Proposal& b) { return a.probability > b.probability; });
    const auto faint = std::stable_partition(proposals.begin(), proposals.end(), [](const Proposal& p) {
        return p.probability >= leastProposed || p.conjecture;
    });
    std::copy_if(faint, proposals.end(), std::back_inserter(identity.reserves),
                 [](const Proposal& p) { return p.odds >= leastProposed; });
    proposals.erase(faint, proposals.end());
}

void chooseAnswer(const Place& place, PlaceIdentity& identity, double minProbability) {
    const bool answer = !identity.proposals.empty() && identity.proposals.front().placed() &&
                        identity.proposals.front().probability >= minProbability;
    identity.matched = answer && place.candidates.empty();
    identity.contradicted = answer && !identity.matched &&
                            !hasCandidateWithin(place, identity.proposals.front().position, contradictingKm);
}

Identification obeyDecisions(Identification matches, std::span<const Place> asMatched,
                             std::span<const Place> decided,
                             const std::function<bool(std::size_t, const Proposal&)>& isRejected,
                             double minProbability) {
    for (PlaceIdentity& identity : matches.places)
        for (const Proposal& reserve : std::exchange(identity.reserves, {}))
            identity.proposals.push_back(reserve);
    const auto before = jointClaims(matches, asMatched, [](std::size_t, const Proposal&) { return false; });
    const auto after = jointClaims(matches, decided, isRejected);
    Claimants claimants;
    for (std::size_t i = 0; i < after.size(); ++i)
        claimants.add(i, after[i]);

    for (std::size_t i = 0; i < after.size(); ++i) {
        PlaceIdentity& identity = matches.places[i];
        std::vector<Proposal> all = std::exchange(identity.proposals, {});
        for (std::size_t k = 0; k < all.size(); ++k) {
            Proposal& proposal = all[k];
            proposal.claimant = claimants.rivalOf(i, after[i][k].site);
            const double was = before[i][k].probability;
            const double is = after[i][k].probability;
            if (isRejected(i, proposal)) {
                identity.rejected.push_back(proposal);
                continue;
            }
            // The probability also allows for a site's position being off, so it changes by the claim's
            // factor.
            if (decided[i].candidates.empty() && was > 0)
                proposal.probability =
                    std::min(proposal.probability * (is / was), std::max(proposal.probability, is));
            identity.proposals.push_back(proposal);
        }
        // The proposals of a tentative result have no odds, and none of them is an answer.
        if (!matches.tentative) {
            sortProposals(identity);
            chooseAnswer(decided[i], identity, minProbability);
        }
    }
    return matches;
}

} // namespace ptolemy
