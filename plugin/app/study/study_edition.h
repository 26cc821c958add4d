#pragma once

#include "plugin/app/study/study.h"
#include "plugin/qgis/input/decisions.h"

namespace ptolemy::plugin {

/// Whether any input is another than in the last run. If not, followEdition() leaves all inputs as they are.
bool inputsChanged(const Study& study);
/// If the study's edition has changed since its last run, takes its decisions, its identifications and the
/// `earlier` records to the ids that their places have now. A table of identifications or of decisions that
/// is given again with the ids of an earlier edition is taken there too.
void followEdition(Log& log, Study& study, std::vector<LocatedPlace>& earlier,
                   std::optional<GivenDecisions>& given);

} // namespace ptolemy::plugin
