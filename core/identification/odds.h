#pragma once

#include "core/geo/neighbours.h"
#include "core/identification/site_position.h"

// The odds that a site is a place, for identify() and suggest() alike.

namespace ptolemy {

struct WeighedSite {
    /// With the clues of its position too.
    Namesake namesake;
    SitePosition onSite;
    /// The density of the prediction at the site, over that of the sites.
    double byPosition = 0;
    /// Against the place's having no site, in a gazetteer that has half of the places.
    double odds = 0;
};

/// By name, kind and position. `crowding` is from crowdingAt().
WeighedSite weighSite(const Namesake& namesake, const Entry& site, double crowding, const Expectation& place,
                      const Clues& weights);

/// Sites for a square kilometre around the point.
double crowdingAt(ModernPoint point, const NeighbourIndex& sites);
/// That of a circle with the area of the estimate's standard ellipse.
double meanVarianceOf(const Estimate& estimate);

} // namespace ptolemy
