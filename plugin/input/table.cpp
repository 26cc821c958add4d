#include "plugin/input/table.h"

#include "plugin/input/columns.h"

namespace ptolemy::plugin {

int Table::column(const QString& heading) const {
    if (const int exact = fields.indexFromName(heading); exact >= 0)
        return exact;
    const auto loosely = [](const QString& text) {
        return text.toLower().simplified().remove(' ').remove('_').remove('-');
    };
    for (int i = 0; i < fields.count(); ++i)
        if (loosely(fields.at(i).name()) == loosely(heading))
            return i;
    return -1;
}

int Table::require(const QString& heading, const QString& wantedBy) const {
    const int index = column(heading);
    if (index < 0)
        fail(tr("%1 has no column \"%2\" for %3. Its columns: %4.")
                 .arg(name, heading, wantedBy, listOf(fields.names())));
    return index;
}

int namedColumn(const Run& run, const Table& table, const QString& parameter) {
    const QString heading = run.text(parameter);
    return heading.isEmpty() ? -1 : table.require(heading, parameter);
}

void forEachRow(const Monitor& monitor, const Table& table, const std::function<void(const Row&)>& read) {
    constexpr int mostInFull = 10;
    const int id = findColumn(table, Role::Id);
    QStringList causes;
    QStringList rest;
    for (const Row& row : table.rows) {
        monitor.throwIfCancelled();
        try {
            if (!row.problem.isEmpty())
                fail(row.problem);
            read(row);
        } catch (const Error& error) {
            const QString place =
                tr("row %1").arg(row.number) +
                (row.text(id).isEmpty() ? QString() : tr(" (id %1)").arg(row.text(id).left(60)));
            if (causes.size() < mostInFull)
                causes << place + ": " + error.what();
            else
                rest << place;
        }
    }
    if (!causes.isEmpty())
        fail(table.name + ", " + causes.join(";\n") + '.' +
             (rest.isEmpty() ? QString() : tr("\nAlso unreadable: %1.").arg(listOf(rest))));
}

} // namespace ptolemy::plugin
