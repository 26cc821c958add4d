#pragma once

#include "core/geo/ellipse.h"
#include "plugin/files/records/matches.h"
#include "plugin/files/records/place.h"

// The site of a famous name may be no place's candidate, since Ptolemy calls it otherwise. It still leads to
// the places that lie there.

namespace ptolemy::plugin {

/// At most 1 within the ellipse, which counts as no smaller than a town's surroundings.
double reachOf(ModernPoint centre, const Ellipse& ellipse, ModernPoint site);

/// An order of the places that the site may stand for, the least first. It is empty if the site lies neither
/// within the place's ellipse nor at one of its likely candidates.
std::optional<double> remotenessOf(const SiteRecord& site, const PlaceRecord& place, ModernPoint predicted,
                                   const Ellipse& ellipse, const std::vector<CandidateRecord>& candidates);

} // namespace ptolemy::plugin
