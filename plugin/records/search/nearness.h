#pragma once

#include "plugin/records/located_place.h"

// The site of a famous name may be no place's candidate, since Ptolemy calls it otherwise. It still leads to
// the places that lie there.

namespace ptolemy::plugin {

/// From 0 to 1, for the two words of these names that sound most alike.
double likenessOf(const QStringList& first, const QStringList& second);

/// How likely the place is to lie at this point: the logarithm of a density, or infinite if it stands there.
/// It is empty for a place that stands elsewhere or has no result.
std::optional<double> likelihoodAt(const LocatedPlace& place, ModernPoint point);
bool ellipseHolds(const LocatedPlace& place, ModernPoint point);

/// At most 1 within the place's ellipse, which counts as no smaller than a town's surroundings.
double reachOf(const LocatedPlace& place, ModernPoint site);

/// An order of the towns that a site which is not theirs may stand for, the greatest first. It is empty for
/// one that is no more than a neighbour.
std::optional<double> claimOf(const LocatedPlace& place, const SiteRecord& site);

} // namespace ptolemy::plugin
