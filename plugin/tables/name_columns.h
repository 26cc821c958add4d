#pragma once

#include "plugin/tables/columns.h"

namespace ptolemy::plugin {

/// The columns with a table's names, and how their cells divide into names.
class NameColumns {
public:
    NameColumns(const Table& table, const ColumnSettings& settings);

    bool empty() const { return main_ < 0 && others_.empty(); }
    /// The main name first.
    QStringList of(const Row& row) const;
    /// Empty if the table has no main column.
    QString mainOf(const Row& row) const { return row.text(main_); }
    int main() const { return main_; }
    std::vector<int> others() const;

private:
    int main_ = -1;
    /// Whether a name has another behind it in brackets.
    bool brackets_ = false;
    /// With whether commas part their names.
    std::vector<std::pair<int, bool>> others_;
};

/// These names and the cell of a column "greek", each once and none empty.
QStringList withGreekName(QStringList names, const QString& greek);

} // namespace ptolemy::plugin
