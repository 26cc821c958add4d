#pragma once

#include "core/identification/identify.h"
#include "plugin/base/form.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// The columns with a table's names, and how their cells divide into names.
class NameColumns {
public:
    /// `parameter` may name the main column.
    NameColumns(const Run& run, const Table& table, const QString& parameter);

    bool empty() const { return main_ < 0 && others_.empty(); }
    /// The main name first.
    QStringList of(const Row& row) const;
    /// Empty if the table has no main column.
    QString mainOf(const Row& row) const { return row.text(main_); }
    int main() const { return main_; }
    std::vector<int> others() const;

private:
    int main_ = -1;
    /// With whether commas part their names.
    std::vector<std::pair<int, bool>> others_;
};

struct Gazetteer {
    Gazetteer() = default;
    /// A copy's rows would refer to the original's table.
    Gazetteer(Gazetteer&&) = default;

    Table table;
    std::vector<Entry> sites;
    /// For each site its row, its title, and its names as they are written.
    std::vector<const Row*> rows;
    QStringList titles;
    std::vector<QStringList> names;

    bool named() const;
    /// The site's title, or else the name of this index.
    QString nameOf(std::size_t site, std::size_t matched) const;
};

/// The web address of a row of a gazetteer or of identifications; empty if it has none.
QString linkOf(const Table& table, const Row& row);

/// GAZETTEER and GAZETTEER_NAMES.
void defineGazetteer(Form& form);
void defineGazetteerNames(Form& form);
/// GAZETTEER_LINES, and the parameters that name its columns.
void defineGazetteerColumns(Form& form);
/// Rows that it cannot use are listed in a warning. Throws Error if no site has a position.
Gazetteer readGazetteer(Run& run);

} // namespace ptolemy::plugin
