#pragma once

#include "plugin/tables/files/lines.h"

#include <optional>

namespace ptolemy::plugin {

/// Reads an edition as it is printed: numbered sections of prose, with a name before each pair of
/// coordinates. The table has the columns id, passage, province, province_title, type, name, lon, lat,
/// heading and sentence. Empty if the text has no such sections. The log gets clauses about "it", the file.
std::optional<Table> readRunningText(Log& log, const QString& text);

} // namespace ptolemy::plugin
