#pragma once

#include "plugin/records/log.h"
#include "plugin/tables/table.h"

namespace ptolemy::plugin {

// Reading a table row by row, so that one message names every row that is wrong.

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

/// Throws Error unless the numbers are a longitude and a latitude in degrees.
void checkDegrees(double lon, double lat, const QString& crsParameter = {});

} // namespace ptolemy::plugin
