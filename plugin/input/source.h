#pragma once

#include "plugin/base/run.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// The whole input of a parameter. CSV, TSV, TXT, XLSX, ODS and Georeferencer files go through our own
/// reader, everything else through QGIS, as does a layer with a selection, a filter or unsaved edits.
Table readTable(Run& run, const QString& parameter);

/// A file through our own reader, whatever its ending. `label` names it in messages.
Table readTableFile(Run& run, const QString& label, const QString& uri);

/// The bytes of a file. Throws Error if it cannot be read or is larger than `limit`.
QByteArray readBytes(const QString& path, qint64 limit);

} // namespace ptolemy::plugin
