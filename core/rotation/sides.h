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

/// For each identified place its preferred reading with the candidate that suits its side best.
std::vector<Link> likeliestLinks(const Catalogue& identified, const RotationFit& fit);

/// Puts each identified place on the side where it agrees better with its modern neighbours, with a
/// leaning towards their side, so that an island can stay unturned but noise cannot. True if any changed.
bool redrawSides(Catalogue& identified, const RotationFit& fit);

/// Gives each unidentified place the side of the control points around it in the ancient frame.
void sideUnidentified(Catalogue& places, const RotationEstimate& estimate);

} // namespace ptolemy
