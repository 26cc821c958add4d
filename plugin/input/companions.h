#pragma once

#include "plugin/input/gazetteer.h"

namespace ptolemy::plugin {

// The further tables of a gazetteer, which refer to its sites by their ids. If the gazetteer is the
// places.csv of Pleiades' export and no parameter names them, they are taken from beside it.

/// GAZETTEER_NAMES, GAZETTEER_LINES or GAZETTEER_TYPES, if there is such a table.
std::optional<Table> readCompanion(Run& run, const Table& sites, const QString& parameter);

/// Adds the names of GAZETTEER_NAMES with the years from which they are attested, and the courses of
/// GAZETTEER_LINES. The types of GAZETTEER_TYPES replace those that a site's description suggests.
void addCompanions(Run& run, Gazetteer& gazetteer);

} // namespace ptolemy::plugin
