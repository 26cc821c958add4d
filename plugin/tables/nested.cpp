#include "plugin/tables/nested.h"

#include "plugin/tables/limits.h"

#include <QHash>

namespace ptolemy::plugin {

namespace {

void collectLeaves(const QVariant& value, const QString& path, QMap<QString, QStringList>& leaves) {
    if (value.userType() == QMetaType::QVariantMap) {
        const QVariantMap members = value.toMap();
        for (auto member = members.begin(); member != members.end(); ++member)
            collectLeaves(*member, path + '_' + member.key(), leaves);
    } else if (value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList) {
        for (const QVariant& item : value.toList())
            collectLeaves(item, path, leaves);
    } else if (const QString text = cellText(value); !text.isEmpty()) {
        leaves[path] << text;
    }
}

} // namespace

void flattenNestedColumns(Table& table) {
    for (int column = table.width() - 1; column >= 0; --column) {
        const Column nested = table.columns[column];
        if (nested.type != QMetaType::QVariantMap && nested.type != QMetaType::QVariantList &&
            nested.type != QMetaType::QStringList)
            continue;
        std::vector<QMap<QString, QStringList>> leaves;
        for (const Row& row : table.rows)
            collectLeaves(row.values.value(column), nested.name, leaves.emplace_back());
        table.removeColumn(column);
        QHash<QString, int> added;
        for (std::size_t r = 0; r < leaves.size(); ++r)
            for (auto leaf = leaves[r].cbegin(); leaf != leaves[r].cend(); ++leaf) {
                // Past the limit, as where keys are data, the remaining members are not offered as columns.
                if (!added.contains(leaf.key()) && table.width() < mostColumns) {
                    QString name = leaf.key();
                    while (table.headings().contains(name))
                        name += '_';
                    added[leaf.key()] = table.width();
                    table.addColumn({name});
                }
                if (added.contains(leaf.key()))
                    table.rows[r].values[added[leaf.key()]] = leaf->join('|');
            }
    }
}

} // namespace ptolemy::plugin
