#pragma once

#include "plugin/records/log.h"
#include "plugin/tables/files/decoding.h"
#include "plugin/tables/table.h"

namespace ptolemy::plugin {

struct FileSettings {
    Encoding encoding = {};
    /// The column names that the user gave, by which the header is told too.
    QStringList expected = {};
};

bool isSpreadsheet(const QString& path);

/// Text, also in a zip, XLSX, ODS, JSON records or a Georeferencer file. `part` may name a sheet or a table
/// of the zip, and `label` is what messages call it. Throws Error with the file's name.
Table readTableFile(Log& log, const QString& label, const QString& path, const QString& part = {},
                    const FileSettings& settings = {});

/// The bytes of a file. Throws Error if it cannot be read or is larger than `limit`.
QByteArray readBytes(const QString& path, qint64 limit);

} // namespace ptolemy::plugin
