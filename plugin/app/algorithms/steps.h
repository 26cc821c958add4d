#pragma once

#include "core/rotation/adjustment.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/input/places.h"
#include "plugin/qgis/layers/layer.h"

namespace ptolemy::plugin {

// Steps that the algorithms outside a study share.

/// With the decisions, which are not obeyed yet: those in the outputs that are about to be `replaced`, in
/// MODERN and in DECISIONS.
PlaceInput readPlaces(Run& run, const QStringList& replaced = {});
/// As the decisions leave them, and with CANDIDATES if the algorithm has that input.
PlaceInput settledPlaces(Run& run);
/// The same for an algorithm that studies one rotation.
PlaceInput turnedPlaces(Run& run, const RotationOptions& options);

/// The rows of an output of identify, which must have these columns.
std::vector<CandidateRecord> readCandidates(Log& log, const Table& table, const QStringList& columns);

/// An input whose features were moved. Points also get their position in these columns, and this colour. It
/// may run on any thread.
Layer movedLayer(const Monitor& monitor, const Table& table, const Features& moved,
                 const QgsCoordinateReferenceSystem& crs, PerAxis<const char*> columns, const QColor& colour);

} // namespace ptolemy::plugin
