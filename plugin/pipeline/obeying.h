#pragma once

#include "plugin/pipeline/pipeline.h"

// What the matching shares with obeyDecisions().

namespace ptolemy::plugin {

/// The first calls setAsideForeign() for the places' decisions, and the second corrects the text by those
/// that are left. Doing either again changes nothing.
void setAsideForeign(Run& run, Places& places);
void obeyCorrections(Run& run, Places& places);
/// The catalogue with the candidates that the decisions leave.
Catalogue decidedCatalogue(Places& places);

} // namespace ptolemy::plugin
