#pragma once

#include "core/geo/coordinates.h"
#include "plugin/tables/column_settings.h"
#include "plugin/tables/headings.h"
#include "plugin/tables/rows.h"

namespace ptolemy::plugin {

/// The best column for a role, or −1. Columns that name the other frame are passed over.
int findColumn(const Table& table, Role role, Frame frame = Frame::Any);
/// The column that a parameter names, or else the best for the role.
int columnFor(const Table& table, const NamedColumn& named, Role role, Frame frame);
/// The one that a parameter names, or else the best for the ids of places; −1 if there is none.
int idColumn(const Table& table, const NamedColumn& named);
/// All columns with the role, in the table's order.
std::vector<int> findColumns(const Table& table, Role role);

/// The column that a parameter names, or else the one whose heading or, failing that, content is that of
/// names.
int nameColumnFor(const Table& table, const ColumnSettings& settings, Frame frame);

/// The columns that say what kind of place a row is.
class TypeColumns {
public:
    /// `headed` is the column whose heading says so, or −1. If it tells nothing, the content of all decides.
    TypeColumns(const Table& table, int headed);

    /// The row's types, parted by commas.
    QString of(const Row& row) const;
    const std::vector<int>& columns() const { return columns_; }

private:
    std::vector<int> columns_;
};

/// Logs what was taken from which columns, passing over those that are −1.
void noteColumns(Log& log, const Table& table, const std::vector<std::pair<QString, std::vector<int>>>& uses);

/// That line, which is empty if there are no such columns.
QString columnsInWords(const Table& table, const std::vector<std::pair<QString, std::vector<int>>>& uses);

} // namespace ptolemy::plugin
