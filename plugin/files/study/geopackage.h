#pragma once

#include "core/geo/coordinates.h"

#include <QStringList>
#include <QVariant>
#include <QVector>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

class GDALDataset;
class OGRLayer;

namespace ptolemy::plugin {

/// A table of a GeoPackage in memory.
struct StoredTable {
    struct Column {
        QString name;
        /// Bool, Int, LongLong, Double or QByteArray. QDate and QDateTime are held as text, and any other
        /// type is stored as text.
        QMetaType::Type type = QMetaType::QString;

        bool operator==(const Column&) const = default;
    };
    /// As QGIS holds a feature's attributes, so that both can share them.
    using Values = QVector<QVariant>;
    struct Row {
        Values values;
        /// The geometry in ISO's well-known binary, or nothing.
        QByteArray wkb = {};
        /// Its feature id. With 0 it gets the next free one.
        qint64 number = 0;
    };
    static constexpr int noGeometry = 100;
    static constexpr int anyGeometry = 0;
    static constexpr int points = 1;

    std::vector<Column> columns;
    std::vector<Row> rows = {};
    /// As in the well-known binary.
    int geometryType = noGeometry;
    /// An authority's code or a WKT.
    QString crs = {};

    /// −1 if there is none. A row's value at −1 is NULL.
    int column(const QString& name) const;
    QStringList names() const;
    /// A row after the last, whose missing values are NULL.
    void add(Values values);
    /// It is NULL in every row.
    void addColumn(const Column& column);
};

/// A row whose cells go by their columns' names.
struct NamedRow {
    const StoredTable& table;
    const StoredTable::Row& row;

    QVariant operator()(const char* name) const;
    QString text(const char* name) const;
    double number(const char* name) const { return (*this)(name).toDouble(); }
};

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
    ~GeoPackage();

    const QString& path() const { return path_; }
    QStringList tables() const;
    bool has(const QString& table) const;
    std::vector<StoredTable::Column> columnsOf(const QString& table) const;
    StoredTable read(const QString& table) const;
    /// The values of the query's first column.
    QStringList select(const QString& sql) const;

    /// Makes all changes of the job, or none. The file itself is touched only at the end, so that it stays
    /// whole if the process is killed before.
    void change(const std::function<void()>& job);
    /// In place of any table of this name.
    OGRLayer& write(const QString& name, const StoredTable& table);
    /// Empties a table that may be being read. QGIS reads without locks, and would take a write for damage.
    /// So the rows stay untouched where they are in the file, under a hidden name, until this is called
    /// again.
    void retireRows(const QString& table);
    /// Of text, unless the table has it already.
    void addColumn(const QString& table, const QString& column);
    /// Columns go by their names.
    void append(const QString& name, const StoredTable& table);
    void remove(const QString& table);
    /// Programs take the first layer of a file unless they are told another.
    void listLast(const QString& table);
    void execute(const QString& sql);
    GDALDataset& dataset() { return *file_; }

private:
    [[noreturn]] void refuse() const;
    OGRLayer& layer(const QString& table) const;
    void insert(OGRLayer& layer, const StoredTable& table);

    QString path_;
    std::unique_ptr<GDALDataset, void (*)(GDALDataset*)> file_;
};

} // namespace ptolemy::plugin
