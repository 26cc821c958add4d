#pragma once

#include "plugin/tables/files/lines.h"

namespace ptolemy::plugin {

/// Excel stores a typed 58:30 as a duration, 2.4375 days, and GDAL hands on that number. This restores
/// such cells of an XLSX sheet to what their author saw. `archive` is the file as a /vsizip/ path.
void restoreDurations(const QByteArray& archive, const QString& sheetName, std::vector<Line>& records);

} // namespace ptolemy::plugin
