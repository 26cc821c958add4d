#pragma once

#include "plugin/files/tables/sheet.h"

namespace ptolemy::plugin {

/// Excel stores a typed 58:30 as a duration, 2.4375 days, and GDAL hands on that number. This restores
/// such cells of an XLSX sheet to what their author saw. `archive` is the file as a /vsizip/ path.
void restoreDurations(const QByteArray& archive, const QString& sheetName, std::vector<Record>& records);

/// A member of an archive by its path for GDAL; empty if there is none.
QByteArray readMember(const QByteArray& path);

} // namespace ptolemy::plugin
