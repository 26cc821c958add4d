#pragma once

#include "plugin/qgis/input/gazetteer.h"

namespace ptolemy::plugin {

// The further tables of a gazetteer, which refer to its sites by their ids.

/// Adds the names of GAZETTEER_NAMES with the years from which they are attested, and the courses of
/// GAZETTEER_LINES. The types of GAZETTEER_TYPES replace those that a site's description suggests.
void addCompanions(Log& log, GazetteerInput& gazetteer, const Tables& tables, const InputSettings& settings);

} // namespace ptolemy::plugin
