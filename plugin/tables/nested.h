#pragma once

#include "plugin/tables/table.h"

namespace ptolemy::plugin {

/// Spreads a layer's columns of JSON over columns of text: {"record": {"name": "A"}} gives record_name, and
/// the items of a list are joined by bars.
void flattenNestedColumns(Table& table);

} // namespace ptolemy::plugin
