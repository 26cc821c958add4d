#pragma once

#include "plugin/records/decision_log.h"
#include "plugin/records/matches.h"
#include "plugin/records/renumbering.h"
#include "plugin/store/study_file.h"

// The records as a study holds them. All functions throw Error, and those that write must run within
// GeoPackage::change().

namespace ptolemy::plugin {

/// The error names the rows that cannot be read.
std::vector<Decision> readDecisions(const GeoPackage& study);
/// Appends the new entries. In the others it fills empty cells, and so overwrites nothing that was typed.
void saveDecisions(GeoPackage& study, const DecisionLog& log);
/// Gives the stored ones the ids and names that their places have now.
void renumberDecisions(GeoPackage& study, const Renumbering& renumbering);

/// The gazetteer as the last run has read it. It is empty if the study has none, or was last run by release
/// 0.5 or earlier. A site's link is not checked.
std::vector<SiteRecord> readSites(const GeoPackage& study);
void saveSites(GeoPackage& study, const std::vector<SiteRecord>& sites);

/// Before any decision. `placeCount` is that of the catalogue that they were found for.
Matches readMatches(const GeoPackage& study, std::size_t placeCount);
void saveMatches(GeoPackage& study, const Matches& matches);

} // namespace ptolemy::plugin
