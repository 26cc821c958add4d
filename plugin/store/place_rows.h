#pragma once

#include "plugin/records/located_place.h"
#include "plugin/tables/rows.h"

namespace ptolemy::plugin {

// The record of a place as a row. A study stores it so, and the output of rectify has the same fields.

Cells cellsOf(const LocatedPlace& place);

/// What the row's plain fields say. Throws Error with the cause.
LocatedPlace placeInFields(const RowReader& cell);
/// Adds what its field "record" says. False if the row lacks that, or a format has cut it short.
bool addListsOf(const QString& record, LocatedPlace& place);

/// Makes an output of rectify a plain input, whose names, types and sites are those of its own columns.
void dropRecordFields(Table& table);

} // namespace ptolemy::plugin
