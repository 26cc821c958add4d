#pragma once

#include "plugin/pipeline/pipeline.h"

namespace ptolemy::plugin {

// The steps in which decisions are obeyed.

/// Sets aside, with a warning, the decisions that were made for a place of this id but of a name that its
/// cells lack, and returns those that were in force.
std::vector<Decision> setAsideForeign(Log& log, DecisionLog& decisions,
                                      const QHash<QString, QStringList>& cells);
/// Does that for the places' decisions, and corrects the text by those that are left. Doing it again changes
/// nothing.
void obeyCorrections(Log& log, Places& places);
/// The catalogue with the candidates that the decisions leave.
Catalogue decidedCatalogue(Places& places);
/// Takes out of it the sites that are accepted as no more than possible, so that they guide nothing.
void withholdPossibleSites(const Places& places, Catalogue& catalogue);
/// Gives each decision on a mere point the site of its place that it lies on.
void bindDecisions(DecisionLog& decisions, const Places& places, const Matches& matches);

} // namespace ptolemy::plugin
