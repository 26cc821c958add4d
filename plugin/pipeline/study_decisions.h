#pragma once

#include "plugin/records/located_place.h"
#include "plugin/records/log.h"
#include "plugin/records/places.h"

namespace ptolemy::plugin {

// How a study's decisions follow its inputs from run to run.

/// What the cells of a table of decisions say, by which a later run tells those that were changed.
QStringList cellsSaid(const std::vector<Decision>& rows);
/// A merge takes a row that repeats an earlier decision for that one. This decides such a row anew if its
/// cell said something else `before`. Returns how many they were.
int takeChangedCells(DecisionLog& decisions, const std::vector<Decision>& rows, const QStringList& before);

/// An accepted row of MODERN whose position has been mended since the `earlier` result stays the accepted
/// one. Warns of those that have left MODERN.
void followIdentifications(Log& log, DecisionLog& decisions, const Places& places,
                           const std::vector<LocatedPlace>& earlier);

/// Marks among the settled sites the rivals that an earlier release has used unasked, and warns of them.
void noteLapsedRivals(Log& log, Places& places, const std::vector<LocatedPlace>& earlier);

} // namespace ptolemy::plugin
