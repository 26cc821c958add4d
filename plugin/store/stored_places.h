#pragma once

#include "plugin/records/labels/labels.h"
#include "plugin/store/place_rows.h"
#include "plugin/store/study_file.h"
#include "plugin/tables/column_settings.h"

namespace ptolemy::plugin {

// Records from a study or an output of any release. Those of releases before 0.7 are migrated here, and what
// they do not say stays empty. Places with a result come first.

/// From an output of rectify, or a result that a study keeps. If `settings` name the column of names, the
/// text is read from that. Throws Error, naming the column or the rows, for any other table.
std::vector<LocatedPlace> placesIn(Log& log, const Table& table, const ColumnSettings& settings = {},
                                   Gaps gaps = Gaps::None);

/// Fills in what the records lack of their sites from the output of identify that was rectified.
void addCandidates(std::vector<LocatedPlace>& places, const std::vector<CandidateRecord>& candidates);

std::vector<LocatedPlace> readPlaces(const GeoPackage& study);
/// The table that a study stores them in.
Table tableOf(const std::vector<LocatedPlace>& places);

} // namespace ptolemy::plugin
