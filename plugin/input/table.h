#pragma once

#include "plugin/base/compat.h"
#include "plugin/base/run.h"
#include "plugin/files/text.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsfields.h>
#include <qgsgeometry.h>

namespace ptolemy::plugin {

struct Row {
    /// The line or spreadsheet row in a file; the position, from 1, in a layer.
    qint64 number = 0;
    QgsAttributes values;
    QgsGeometry geometry = {};
    /// Why the row's cells cannot be trusted, if so.
    QString problem = {};

    QString text(int column) const {
        return column >= 0 && column < values.size() ? cellText(values[column]) : QString();
    }
};

/// An input in memory, whether it was a layer or a file that we read ourselves.
struct Table {
    /// For messages: the parameter and its file or layer, as in "ANCIENT (places.csv)".
    QString name;
    /// Equal for two parameters that were given the same file or layer.
    QString source;
    QgsFields fields;
    std::vector<Row> rows;
    WkbType wkbType = WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs;

    bool hasGeometry() const { return wkbType != WkbType::NoGeometry; }
    /// The column of this name in any case and with any separators, or of this number from 1; or −1.
    int column(const QString& heading) const;
    /// The same, but throws Error if there is none. `wantedBy` is the parameter or purpose that needs it.
    int require(const QString& heading, const QString& wantedBy) const;
    /// The cells of a few hundred rows from all over the table, leaving out headings and other rows that are
    /// mostly empty.
    QStringList sample(int column) const;
};

/// The column that a parameter names, or −1 if the parameter is empty.
int namedColumn(const Run& run, const Table& table, const QString& parameter);

/// "row 5 (id 12)".
QString rowName(const Row& row, int idColumn);

/// What is wrong with rows. Causes that differ only in a number or a quoted value are told once.
class Complaints {
public:
    void add(const QString& row, const QString& cause);
    /// A line for each cause.
    QString text() const;

private:
    struct Kind {
        QString key;
        QString first;
        QStringList others;
    };
    std::vector<Kind> kinds_;
};

/// Calls `read` for each row, and returns the rows for which it threw Error or that have a problem.
Complaints tryEachRow(const Monitor& monitor, const Table& table,
                      const std::function<void(const Row&)>& read);
/// The same, but throws one Error that names them all.
void forEachRow(const Monitor& monitor, const Table& table, const std::function<void(const Row&)>& read);

} // namespace ptolemy::plugin
