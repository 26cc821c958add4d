#pragma once

#include "plugin/app/study/study.h"
#include "plugin/qgis/input/places.h"

namespace ptolemy::plugin {

struct StudyPlaces {
    /// With the given identifications and the machine's, as the decisions leave them.
    PlaceInput places;
    Matches matches = {};
    /// The records of the last run.
    std::vector<LocatedPlace> earlier = {};
    /// How many decisions and notes are new to the study.
    int taken = 0;
};

/// Takes a study's inputs through the pipeline up to the rectification. On the way it moves the decisions of
/// MODERN and those that are `given` into its log. The matching is repeated only if its inputs, its settings
/// or the user's own identifications have changed.
StudyPlaces placesOf(Log& log, Study& study, std::optional<GivenDecisions> given);

/// The conflicts between merged decisions that are not settled yet, each as a sentence.
QStringList conflictsIn(const DecisionLog& decisions);

} // namespace ptolemy::plugin
