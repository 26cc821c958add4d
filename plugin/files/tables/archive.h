#pragma once

#include <QStringList>

namespace ptolemy::plugin {

/// The text tables in a zip, by their paths in it. None for another file, or for a zip that holds a layer
/// too.
QStringList tablesInZip(const QString& path);
/// That of these tables whose path or file name is `name`, or else empty.
QString tableNamed(const QStringList& tables, const QString& name);
/// Throws Error if the table cannot be read or is larger than `limit`.
QByteArray readFromZip(const QString& path, const QString& table, qint64 limit);

} // namespace ptolemy::plugin
