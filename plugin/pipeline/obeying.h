#pragma once

#include "plugin/pipeline/pipeline.h"

// What the matching shares with obeyDecisions().

namespace ptolemy::plugin {

/// Calls setAsideForeign() for the places' decisions. Doing that again changes nothing.
void setAsideForeign(Run& run, Places& places);
/// The catalogue with the candidates that the decisions leave.
Catalogue decidedCatalogue(Places& places);

} // namespace ptolemy::plugin
