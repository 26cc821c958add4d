#pragma once

#include "plugin/qgis/input/points.h"
#include "plugin/qgis/run/run.h"
#include "plugin/records/located_place.h"

namespace ptolemy::plugin {

// The decisions in a run's tables.

/// The column in which an output repeats a decision that it has from the table DECISIONS.
inline constexpr const char* copyColumn = "copied";

using Decisions = std::vector<Decision>;

/// Those in the column "decision" of an input. Without an `id` column, rows go by their numbers.
Decisions decisionsIn(Log& log, const Table& table, const PointReader& reader, int id, int name);
/// Those in each of these outputs, which are about to be replaced. Throws Error for a decision that it cannot
/// read and that would then be lost.
std::vector<Decisions> decisionsInReplaced(Log& log, const QStringList& uris);

struct GivenDecisions {
    /// Of its file or layer.
    QString name;
    Decisions rows;
    /// Whether they are a study's, and no cells that somebody types into.
    bool ofStudy = false;
    /// That study's places, whose ids they have.
    std::vector<LocatedPlace> places = {};
};
/// Those of the parameter DECISIONS, if it is given. Throws Error if the project has a layer of decisions
/// that is not given, unless all of these are `known` already.
std::optional<GivenDecisions> readGivenDecisions(Run& run, const DecisionLog& known = {});

/// Takes the decisions of a study that rests on another edition to the same places in ours.
void followColleague(Log& log, std::optional<GivenDecisions>& given, const std::vector<PlaceRecord>& ours);

/// A later table overrules an earlier one, and `given` comes last. Copies of what that no longer has are left
/// out.
DecisionLog joinDecisions(Log& log, std::vector<Decisions> tables,
                          const std::optional<GivenDecisions>& given);

} // namespace ptolemy::plugin
