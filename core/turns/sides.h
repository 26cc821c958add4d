#pragma once

#include "core/catalogue/trend.h"
#include "core/geo/neighbours.h"
#include "core/rotation/estimate.h"
#include "core/turns/limits.h"

namespace ptolemy {

/// Decides which side of the turn a point is on, by a vote of the nearest points whose side is known.
class SideVote {
public:
    /// For points with the numbers of their turns, 0 for none.
    explicit SideVote(const std::vector<Pair>& points = {}, std::vector<int> turns = {})
        : index_(points), turns_(std::move(turns)) {}

    int turnAt(Pair point) const;

private:
    NeighbourIndex index_;
    std::vector<int> turns_;
};

/// For each identified place, in order, its preferred reading with the candidate that suits its side best.
std::vector<Link> likeliestLinks(const OrderedPlaces& places, const Block& block, const RotationFit& fit);

/// What lets a whole district change sides, where each place alone would cling to its neighbours.
enum class BorderClue {
    Shift, ///< Agreement with the block's average shift. A district with a shift of its own can mislead it.
    Bearings, ///< The bearings within the district, which no shift changes but noise blurs.
};

/// Puts each identified place on the side where it agrees better with its modern neighbours, with a leaning
/// towards their side, so that an island can stay unturned but noise cannot. True if any changed.
/// The method is that of iterated conditional modes (Besag 1986, J. R. Stat. Soc. B 48, 259–302).
bool redrawBorder(const OrderedPlaces& places, Block& block, const RotationFit& fit, BorderClue clue,
                  const TurnLimits& limits);

/// For each place that does not vote, the turn of the voters around it in the ancient frame. A block does not
/// reach far beyond its voters or into other provinces, since nothing shows that the land there was turned.
std::vector<int> turnsByVote(const OrderedPlaces& places, std::vector<int> turns,
                             const std::vector<bool>& voting);

/// The voters without those whose nearest fellows in the ancient frame are all on another side.
std::vector<bool> withoutLoneVoters(const OrderedPlaces& places, const std::vector<int>& turns,
                                    std::vector<bool> voting);

/// turnsByVote() for the unidentified places alone. The gross errors of the estimates have no vote.
void addUnidentified(const OrderedPlaces& places, std::vector<int>& turns,
                     const std::vector<std::optional<RotationEstimate>>& estimates);

} // namespace ptolemy
