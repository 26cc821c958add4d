#include "plugin/input/table.h"

#include "plugin/input/columns.h"

namespace ptolemy::plugin {

int Table::column(const QString& heading) const {
    if (const int exact = fields.indexFromName(heading); exact >= 0)
        return exact;
    for (int i = 0; i < fields.count(); ++i)
        if (fields.at(i).name().simplified().compare(heading.simplified(), Qt::CaseInsensitive) == 0)
            return i;
    return -1;
}

int Table::require(const QString& heading, const QString& wantedBy) const {
    const int index = column(heading);
    if (index < 0)
        fail(tr("%1 has no column \"%2\" for %3. Its columns: %4.").arg(name, heading, wantedBy, listOf(fields.names())));
    return index;
}

RowErrors::RowErrors(const Table& table) : table_(table), idColumn_(findColumn(table, Role::Id)) {}

void RowErrors::add(const Row& row, const QString& cause) {
    constexpr int mostInFull = 10;
    QString place = tr("row %1").arg(row.number);
    if (!row.text(idColumn_).isEmpty())
        place += tr(" (id %1)").arg(row.text(idColumn_).left(60));
    if (causes_.size() < mostInFull)
        causes_ << place + ": " + cause;
    else
        rest_ << place;
}

void RowErrors::throwIfAny() const {
    if (causes_.isEmpty())
        return;
    QString message = table_.name + ", " + causes_.join(";\n") + '.';
    if (!rest_.isEmpty())
        message += tr("\nAlso unreadable: %1.").arg(listOf(rest_));
    fail(message);
}

} // namespace ptolemy::plugin
