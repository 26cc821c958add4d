#pragma once

#include "plugin/tables/columns.h"

namespace ptolemy::plugin {

/// Whether most of the column's cells hold two coordinates, as "41.9, 12.5" and "41°53′N 12°29′E" do.
bool holdsPairs(const Table& table, int column);

/// Gives a table without other coordinates the columns lon and lat from such a column, and logs the order
/// taken. Throws Error if nothing shows the order. A gazetteer is then read with the latitude first instead,
/// since the matching refuses a mirrored one.
void splitPairs(Log& log, Table& table, const ColumnSettings& settings);

} // namespace ptolemy::plugin
