#pragma once

#include <QStringList>

#include "plugin/tables/limits.h"

namespace ptolemy::plugin {

/// The text tables in a zip, by their paths in it. None for another file, or for a zip that holds a layer
/// too.
QStringList tablesInZip(const QString& path);
/// That of these tables whose path or file name is `name`, or else empty.
QString tableNamed(const QStringList& tables, const QString& name);
/// A member of an archive by its path for GDAL; empty if it is missing, damaged or larger than `limit`.
QByteArray readMember(const QByteArray& path, qint64 limit = mostUnpackedBytes);
/// The same, but throws Error then.
QByteArray readFromZip(const QString& path, const QString& table, qint64 limit);

} // namespace ptolemy::plugin
