#pragma once

#include "plugin/files/records/place.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// Gives the places their passages, kinds, labels and the titles of their provinces. `rows` has each one's
/// row of the table.
void readPlaceText(const Table& table, const std::vector<const Row*>& rows, std::vector<PlaceRecord>& places);

/// Tells the catalogue which of its places are points of one island.
void noteIslands(const std::vector<PlaceRecord>& records, Catalogue& catalogue);

} // namespace ptolemy::plugin
