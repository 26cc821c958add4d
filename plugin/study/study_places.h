#pragma once

#include "plugin/input/places.h"
#include "plugin/study/study.h"

namespace ptolemy::plugin {

struct StudyPlaces {
    /// With the given identifications and the machine's, as the decisions leave them.
    Places places;
    /// The study's table of candidates.
    Table candidates;
    int matched = 0;
};

/// Moves the decisions of MODERN and DECISIONS into the study's log, matches the places with the gazetteer,
/// and obeys the log. The matching knows nothing of decisions, so that undoing one restores exactly what was
/// there before, and it is repeated only when its inputs or settings change. Only where the names prove too
/// little by themselves does it start from the accepted sites.
StudyPlaces placesOf(Run& run, Study& study);

} // namespace ptolemy::plugin
