#pragma once

#include "core/identification/identify.h"
#include "core/identification/lexicon.h"

namespace ptolemy {

/// Where a place lies if it belongs to a site.
struct Foothold {
    ModernPoint position;
    Proposal::Footing footing = Proposal::Footing::Site;
    /// How far from there it may still be.
    double sigmaKm = 0;
    /// That it is within about 10 km.
    double accuracy = 1;
};

/// A mouth goes to where its river meets the coast, and a cape to its island's shore, as far as the site's
/// shape or the coastline shows that. `land` may be null.
Foothold footholdOf(FeatureSet place, Kinship kinship, const Entry& site, ModernPoint predicted,
                    const Land* land);

} // namespace ptolemy
