#pragma once

#include "plugin/tables/files/lines.h"

namespace ptolemy::plugin {

/// Whether the start of a file is JSON, but none of the kinds that hold geometry and that GDAL reads.
bool isJsonRecords(const QByteArray& start);

/// Reads a list of objects, which may be the longest list anywhere within an object, or stand one in each
/// line. A nested object gives columns such as position_lon, and the items of a list are joined by bars.
/// Throws Error with a clause about "it", the file.
Table readJsonRecords(const QByteArray& bytes);
/// Whether a file that begins so is Pleiades' complete dump, which is far too large to read.
bool isJsonOfPleiades(const QByteArray& start);

} // namespace ptolemy::plugin
