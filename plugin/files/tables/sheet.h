#pragma once

#include <QStringList>

#include <vector>

namespace ptolemy::plugin {

/// A line of a text file or a row of a spreadsheet, with the number that its editor shows.
struct Record {
    qint64 number = 0;
    QStringList cells;
    /// Why its cells cannot be trusted, if so.
    QString problem = {};
};

/// A table as the file holds it, all text.
struct Sheet {
    QStringList header;
    /// Each with as many cells as the header, or more if it has a problem.
    std::vector<Record> records;
    /// The lines above the header.
    QStringList titles;
    /// What the reader assumed, and which lines it took for something other than data.
    QStringList notes;
    QStringList warnings;
};

/// Where the header is, and how many of its cells are familiar column names.
struct HeaderGuess {
    std::size_t index = 0;
    int familiar = 0;
};

/// `expected` are the column names that the user gave. There must be at least one record.
HeaderGuess findHeader(const std::vector<Record>& records, const QStringList& expected);

/// Finds the header among records that are not empty, and squares the rest with it.
/// Throws Error if there is none.
Sheet makeSheet(std::vector<Record> records, const QStringList& expected);

/// The index of the column that "3" or "field_3" stands for; negative for any other name.
int columnNumbered(const QString& name);

/// Appends the record unless it is empty. Throws Error past the limits; `cells` is the running count.
void addRecord(std::vector<Record>& records, Record record, qint64& cells);

} // namespace ptolemy::plugin
