#include "plugin/files/study/user_columns.h"

#include "plugin/files/text.h"

#include <QHash>
#include <QJsonDocument>

namespace ptolemy::plugin {
namespace {

/// What tells each row from one run to the next: its place, its site, its unit, or else its position.
QStringList rowKeysOf(const QString& name, const StoredTable& table) {
    const QStringList columns = name == study_table::candidates ? QStringList{"id", "name"}
                                : table.column("id") >= 0       ? QStringList{"id"}
                                                          : QStringList{"unit", "kind", "province", "frame"};
    QStringList keys;
    QHash<QString, int> seen;
    for (const StoredTable::Row& row : table.rows) {
        QStringList parts;
        for (const QString& column : columns)
            parts << cellText(row.values.value(table.column(column)));
        const QString key = parts.join(' ').simplified();
        const int count = ++seen[key];
        keys << (count > 1 || key.isEmpty() ? QStringLiteral("%1 (%2)").arg(key, QString::number(count))
                                            : key);
    }
    return keys;
}

} // namespace

void noteOwnColumns(Entries& facts, const QString& table, const QStringList& columns) {
    facts["columns/" + table] =
        QString::fromUtf8(QJsonDocument::fromVariant(columns).toJson(QJsonDocument::Compact));
}

QStringList keepUserColumns(GeoPackage& study, Entries& facts, const QString& name, StoredTable& result) {
    const QStringList ours = result.names();
    const QStringList wereOurs =
        facts.contains("columns/" + name)
            ? QJsonDocument::fromJson(facts["columns/" + name].toUtf8()).toVariant().toStringList()
            : ours;
    noteOwnColumns(facts, name, ours);
    const auto isTheUsers = [&](const StoredTable::Column& column) {
        return !wereOurs.contains(column.name);
    };
    if (const auto columns = study.has(name) ? study.columnsOf(name) : std::vector<StoredTable::Column>();
        std::none_of(columns.begin(), columns.end(), isTheUsers))
        return {};

    const StoredTable earlier = study.read(name);
    const QStringList earlierKeys = rowKeysOf(name, earlier);
    QHash<QString, StoredTable::Values*> rows;
    auto next = result.rows.begin();
    for (const QString& key : rowKeysOf(name, result))
        rows.insert(key, &next++->values);
    StoredTable aside{{{"layer"}, {"row"}, {"field"}, {"value"}}};
    if (study.has(study_table::setAside))
        aside = study.read(study_table::setAside);
    QStringList gone;
    for (int c = 0; c < std::ssize(earlier.columns); ++c) {
        StoredTable::Column column = earlier.columns[c];
        if (!isTheUsers(column))
            continue;
        while (result.names().contains(column.name, Qt::CaseInsensitive))
            column.name += "_own";
        result.addColumn(column);
        std::erase_if(aside.rows, [&](const StoredTable::Row& waiting) {
            const NamedRow cell{aside, waiting};
            StoredTable::Values* row = cell("layer") == name && cell("field") == column.name
                                           ? rows.value(cell.text("row"))
                                           : nullptr;
            if (row != nullptr)
                row->last() = cell("value");
            return row != nullptr;
        });
        for (int r = 0; r < earlierKeys.size(); ++r)
            if (const QVariant& value = earlier.rows[r].values[c]; value.isNull()) {
                continue;
            } else if (StoredTable::Values* row = rows.value(earlierKeys[r])) {
                row->last() = value;
            } else {
                aside.rows.push_back({{name, earlierKeys[r], column.name, value.toString()}});
                gone << earlierKeys[r];
            }
    }
    if (!aside.rows.empty() || study.has(study_table::setAside))
        study.write(study_table::setAside, aside);
    gone.removeDuplicates();
    return gone;
}

} // namespace ptolemy::plugin
