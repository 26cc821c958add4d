#pragma once

#include "plugin/records/located_place.h"

// The site of a famous name may be no place's candidate, since Ptolemy calls it otherwise. It still leads to
// the places that lie there.

namespace ptolemy::plugin {

/// At most 1 within the place's ellipse, which counts as no smaller than a town's surroundings.
double reachOf(const LocatedPlace& place, ModernPoint site);

/// An order of the places that the site may stand for, the least first. It is empty if the site lies neither
/// within the place's ellipse nor at one of its likely candidates.
std::optional<double> remotenessOf(const SiteRecord& site, const LocatedPlace& place);

} // namespace ptolemy::plugin
