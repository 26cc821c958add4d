#pragma once

#include "core/catalogue/trend.h"
#include "core/geo/neighbours.h"
#include "core/rotation/estimate.h"

namespace ptolemy {

/// Decides which side of the turn a point is on, by a vote of the nearest points whose side is known.
class SideVote {
public:
    explicit SideVote(const std::vector<Pair>& points = {}, std::vector<bool> turned = {});

    bool turned(Pair point) const;

private:
    NeighbourIndex index_;
    std::vector<bool> turned_;
};

/// For each identified place, in order, its preferred reading with the candidate that suits its side best.
std::vector<Link> likeliestLinks(const OrderedPlaces& places, const Block& block, const RotationFit& fit);

/// Puts each identified place on the side where it agrees better with its modern neighbours, with a leaning
/// towards their side, so that an island can stay unturned but noise cannot. True if any changed.
/// The method is that of iterated conditional modes (Besag 1986, J. R. Stat. Soc. B 48, 259–302).
bool redrawBorder(const OrderedPlaces& places, Block& block, const RotationFit& fit);

/// Gives each unidentified place the side of the control points around it in the ancient frame.
void addUnidentified(const OrderedPlaces& places, Block& block, const RotationEstimate& estimate);

} // namespace ptolemy
