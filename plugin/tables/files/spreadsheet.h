#pragma once

#include "plugin/tables/files/lines.h"

namespace ptolemy::plugin {

/// Reads one sheet of an XLSX or ODS file through GDAL. Without a `name` it takes the only sheet that
/// has a familiar header. Throws Error with a clause about "it", the file.
Table readSpreadsheet(Log& log, const QString& path, const QString& name, const QStringList& expected);

} // namespace ptolemy::plugin
