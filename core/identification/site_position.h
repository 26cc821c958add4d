#pragma once

#include "core/identification/identify.h"
#include "core/identification/lexicon.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// The usual distance of a gazetteer's point from the mouth of its river, or from a cape of its island.
inline constexpr double usualExtentKm = 30;
/// No shore of antiquity has silted up or been washed away by more than about this.
inline constexpr int offShoreKm = 15;

struct Terrain;

/// What a place is, and where it should lie.
struct Expectation {
    KindSet kinds;
    /// Half of the true sites lie within one standard deviation.
    Estimate estimate;
    /// Null where unknown. A terrain needs the land.
    const Land* land = nullptr;
    const Terrain* terrain = nullptr;
    /// For an end of a range: how far Ptolemy has the other end.
    double spanKm = 0;
};

/// Where a place lies if it belongs to a site.
struct SitePosition {
    ModernPoint position;
    Proposal::Basis basis = Proposal::Basis::Site;
    /// How far from there it may still be.
    double sigmaKm = 0;
    /// That it is within about 10 km.
    double accuracy = 1;
    /// Where the gazetteer alone would put it, if the prediction had a say in `position`. The match is judged
    /// by this.
    std::optional<ModernPoint> unaided = {};
    /// See Proposal::box.
    std::optional<Box> box = {};
};

/// A mouth goes to where its river meets the coast, and a cape to its island's shore, as far as the site's
/// shape or the coastline shows that. A box does not depend on the prediction, which is judged against it.
SitePosition positionOnSite(const Expectation& place, const Namesake& namesake, const Entry& site);
/// The same for a point of this river: a mouth, or any other.
SitePosition positionOnRiver(PlaceKind part, const Entry& river, const Estimate& estimate, const Land* land);

/// The mouths that the ends of a river's lines show, each once.
std::vector<ModernPoint> mouthsOf(const Entry& river, const Land& land);

} // namespace ptolemy
