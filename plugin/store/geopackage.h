#pragma once

#include "core/geo/coordinates.h"
#include "plugin/tables/table.h"

#include <QStringList>
#include <QVariant>
#include <QVector>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

class GDALDataset;
class OGRGeometry;
class OGRLayer;

namespace ptolemy::plugin {

QByteArray wkbOf(const OGRGeometry* geometry);
QByteArray wkbOf(ModernPoint point);
/// As it would come back from a file.
QByteArray standardWkb(const QByteArray& wkb);
/// The point, or the first of several; empty for any other geometry.
std::optional<ModernPoint> pointIn(const QByteArray& wkb);

/// A text, and the name of a table or column, as they stand in SQL.
QString sqlText(QString text);
QString sqlName(QString name);

/// Asks GDAL. Closing a descriptor of our own would drop every lock that this process holds on the file, and
/// another process would then take its write-ahead log for a dead one's and delete it.
bool isSqliteFile(const QString& path);

/// An open GeoPackage. All functions throw Error with the file's name and the cause.
class GeoPackage {
public:
    enum class Mode { Read, Update, Create };
    GeoPackage(QString path, Mode mode);

    const QString& path() const { return path_; }
    QStringList tables() const;
    bool has(const QString& table) const;
    std::vector<Column> columnsOf(const QString& table) const;
    /// Dates are read as text.
    Table read(const QString& table) const;
    /// The values of the query's first column.
    QStringList select(const QString& sql) const;

    /// Makes all changes of the job, or none. The file itself is touched only at the end, so that it stays
    /// whole if the process is killed before. It refuses to begin while a reader would keep them out of the
    /// file itself, in a log beside it, and returns false if one has come since.
    bool change(const std::function<void()>& job);
    /// In place of any table of this name. Rows without a number are counted from 1.
    OGRLayer& write(const QString& name, const Table& table);
    /// Empties a table that may be being read. QGIS reads without locks, and would take a write for damage.
    /// So the rows stay untouched where they are in the file, under a hidden name, until this is called
    /// again.
    void retireRows(const QString& table);
    /// Of text, unless the table has it already.
    void addColumn(const QString& table, const QString& column);
    /// Columns go by their names.
    void append(const QString& name, const Table& table);
    void remove(const QString& table);
    /// Programs take the first layer of a file unless they are told another.
    void listLast(const QString& table);
    void execute(const QString& sql);
    GDALDataset& dataset() { return *file_; }

private:
    [[noreturn]] void refuse() const;
    /// Whether the file holds all that its write-ahead log does, if it has one.
    bool checkpoint();
    OGRLayer& layer(const QString& table) const;
    void insert(OGRLayer& layer, const Table& table, bool counted);

    QString path_;
    std::unique_ptr<GDALDataset, void (*)(GDALDataset*)> file_;
};

} // namespace ptolemy::plugin
