#pragma once

#include "plugin/qgis/input/points.h"
#include "plugin/records/places.h"

namespace ptolemy::plugin {

/// Whether a table of identifications names its places by passage, ancient name or Ptolemy's coordinates.
bool hasReferences(const Table& modern);

/// Gives such a table the ids of the places that it means, where its own are missing or plainly wrong, and
/// returns their column. `id` and `name` are its own columns, or −1. Throws Error, naming the rows and the
/// places that they could be, where that is ambiguous.
int followReferences(Log& log, Table& modern, int id, int name, const Places& places, BareNumbers numbers);

} // namespace ptolemy::plugin
