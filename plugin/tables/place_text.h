#pragma once

#include "plugin/records/labels/labels.h"
#include "plugin/tables/table.h"

namespace ptolemy::plugin {

/// Gives the places their passages, kinds, labels and the titles of their provinces. `rows` has each one's
/// row of the table.
void readPlaceText(const Table& table, const std::vector<const Row*>& rows, std::vector<PlaceRecord>& places,
                   Gaps gaps = Gaps::None);

} // namespace ptolemy::plugin
