#pragma once

#include "plugin/tables/files/decoding.h"
#include "plugin/tables/files/lines.h"

namespace ptolemy::plugin {

/// Reads a CSV, TSV, TXT or Georeferencer file, finding its delimiter and header; or JSON records; or running
/// text. `expected` are the column names that the user gave. Throws Error with a clause about "it", the file.
///
/// GDAL's CSV driver does not serve here: it takes the first line for the header, knows no UTF-16 or
/// code page, and reads the sign for seconds as a quote.
Table readDelimited(Log& log, const QByteArray& bytes, const Encoding& encoding, const QStringList& expected);

} // namespace ptolemy::plugin
