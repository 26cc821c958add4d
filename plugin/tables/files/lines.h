#pragma once

#include <QStringList>

#include <vector>

#include "plugin/records/log.h"
#include "plugin/tables/table.h"

namespace ptolemy::plugin {

/// A line of a text file or a row of a spreadsheet, with the number that its editor shows.
struct Line {
    qint64 number = 0;
    QStringList cells;
    /// Why its cells cannot be trusted, if so.
    QString problem = {};
};

/// Where the header is, and how many of its cells are familiar column names.
struct HeaderGuess {
    std::size_t index = 0;
    int familiar = 0;
};

/// `expected` are the column names that the user gave. There must be at least one record.
HeaderGuess findHeader(const std::vector<Line>& records, const QStringList& expected);

/// Finds the header among records that are not empty, and squares the rest with it.
/// Throws Error if there is none. The log gets clauses about "it", the file.
Table tableOf(Log& log, std::vector<Line> records, const QStringList& expected);
/// The same under a header that is known. Each row has as many cells as that, or more if it has a problem.
Table tableOf(const QStringList& header, std::vector<Line> records);

/// Appends the record unless it is empty. Throws Error past the limits; `cells` is the running count.
void addLine(std::vector<Line>& records, Line record, qint64& cells);

} // namespace ptolemy::plugin
