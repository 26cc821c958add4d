#pragma once

#include "plugin/qgis/input/gazetteer.h"
#include "plugin/qgis/input/places.h"
#include "plugin/qgis/layers/layer.h"
#include "plugin/records/located_place.h"
#include "plugin/records/matches.h"

namespace ptolemy::plugin {

// The matches, as the decisions leave them and before settleSites() has adopted them.

// `expected` is from expectedOf().

/// The given and the matched ones, and the rejected sites, which the next run must know.
Layer identificationsLayer(const PlaceInput& places, const Matches& matches,
                           const std::vector<Expected>& expected, const GazetteerInput& gazetteer);
Layer otherCandidatesLayer(const Places& places, const Matches& matches,
                           const std::vector<Expected>& expected, const GazetteerInput& gazetteer);

/// For a study: every candidate of the records. It says nothing of decisions.
Layer candidatesLayer(const std::vector<LocatedPlace>& places);

/// The columns that tell which site of which gazetteer a row is.
Cells identityOf(const SiteRecord& site);
/// Empty for a site that is known by its id alone.
QgsGeometry pointOf(const SiteRecord& site);

} // namespace ptolemy::plugin
