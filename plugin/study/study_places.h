#pragma once

#include "plugin/input/places.h"
#include "plugin/study/study.h"

namespace ptolemy::plugin {

struct StudyPlaces {
    /// With the given identifications and the machine's, as the decisions leave them.
    Places places;
    /// Every site that was given or proposed.
    Layer candidates = {};
    int matched = 0;
};

/// Takes a study's inputs through the pipeline up to the rectification. On the way it takes in the run's
/// inputs, and moves the decisions of MODERN and DECISIONS into its log. The matching is repeated only if its
/// inputs, its settings or the user's own identifications have changed.
StudyPlaces placesOf(Run& run, Study& study);

} // namespace ptolemy::plugin
