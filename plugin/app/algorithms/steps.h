#pragma once

#include "core/rotation/adjustment.h"
#include "plugin/qgis/input/places.h"

namespace ptolemy::plugin {

// How the algorithms outside a study get their places.

/// With the decisions, which are not obeyed yet: those in the outputs that are about to be `replaced`, in
/// MODERN and in DECISIONS.
PlaceInput readPlaces(Run& run, const QStringList& replaced = {});
/// As the decisions leave them, and with CANDIDATES if the algorithm has that input.
PlaceInput settledPlaces(Run& run);
/// The same for an algorithm that studies one rotation.
PlaceInput turnedPlaces(Run& run, const RotationOptions& options);

/// The rows of an output of identify, which must have these columns.
std::vector<CandidateRecord> readCandidates(Log& log, const Table& table, const QStringList& columns);

} // namespace ptolemy::plugin
