#pragma once

#include "plugin/input/gazetteer.h"

namespace ptolemy::plugin {

// The further tables of a gazetteer, which refer to its sites by their ids. If the gazetteer is the
// places.csv of Pleiades' export and no parameter names them, they are taken from beside it.

/// GAZETTEER_NAMES, GAZETTEER_LINES or GAZETTEER_TYPES, if there is such a table.
std::optional<Table> readCompanion(Run& run, const Table& sites, const QString& parameter);

/// GAZETTEER_NAMES, with the years from which the names are attested.
void addFurtherNames(Run& run, Gazetteer& gazetteer);
/// GAZETTEER_LINES.
void addCourses(Run& run, Gazetteer& gazetteer);
/// Pleiades' places_place_types.csv, whose types replace those that a site's description suggests.
void addListedTypes(Run& run, Gazetteer& gazetteer);

} // namespace ptolemy::plugin
