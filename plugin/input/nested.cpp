#include "plugin/input/nested.h"

#include "plugin/files/tables/limits.h"
#include "plugin/input/unseen.h"

#include <QJsonDocument>
#include <ogrsf_frmts.h>

namespace ptolemy::plugin {
namespace {

bool isNested(const QgsField& field) {
    return field.type() == fieldType(QMetaType::QVariantMap) ||
           field.type() == fieldType(QMetaType::QVariantList) ||
           field.type() == fieldType(QMetaType::QStringList);
}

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

JsonColumns::JsonColumns(const Snapshot& input) : fields_(input.fields) {
    std::vector<int> columns;
    for (int column = 0; column < fields_.count(); ++column) {
        QgsField& field = fields_[column];
        if (input.provider == "ogr" && field.typeName() == "JSON")
            field.setType(fieldType(QMetaType::QVariantMap));
        if (field.type() == fieldType(QMetaType::QVariantMap))
            columns.push_back(column);
    }
    if (columns.empty())
        return;
    forEachInFile(input, [&](const OGRFeature& feature) {
        for (const int column : columns) {
            const int field = feature.GetFieldIndex(input.fields.at(column).name().toUtf8().constData());
            const QString text = field < 0 ? QString() : QString::fromUtf8(feature.GetFieldAsString(field));
            if (!text.isEmpty() && !QJsonDocument::fromJson(text.toUtf8()).isObject())
                plainValues_[column][feature.GetFID()] = text;
        }
    });
}

QgsAttributes JsonColumns::attributesOf(const QgsFeature& feature) const {
    QgsAttributes values = feature.attributes();
    for (auto column = plainValues_.begin(); column != plainValues_.end(); ++column)
        if (const auto text = column->find(feature.id()); text != column->end()) {
            const QJsonDocument list = QJsonDocument::fromJson(text->toUtf8());
            values[column.key()] = list.isArray() ? list.toVariant() : QVariant(*text);
        }
    return values;
}

void flattenNestedColumns(Table& table) {
    const QgsFields original = table.fields;
    for (int column = original.count() - 1; column >= 0; --column) {
        if (!isNested(original.at(column)))
            continue;
        table.fields.remove(column);
        QHash<QString, int> added;
        for (Row& row : table.rows) {
            QMap<QString, QStringList> leaves;
            collectLeaves(row.values.takeAt(column), original.at(column).name(), leaves);
            for (auto leaf = leaves.begin(); leaf != leaves.end(); ++leaf) {
                // Past the limit, as where keys are data, the remaining members are not offered as columns.
                if (!added.contains(leaf.key()) && table.fields.count() < mostColumns) {
                    QString name = leaf.key();
                    while (table.fields.indexFromName(name) >= 0)
                        name += '_';
                    added[leaf.key()] = table.fields.count();
                    table.fields.append(QgsField(name, fieldType(QMetaType::QString)));
                }
                row.values.resize(table.fields.count());
                if (added.contains(leaf.key()))
                    row.values[added[leaf.key()]] = leaf->join('|');
            }
        }
        for (Row& row : table.rows)
            row.values.resize(table.fields.count());
    }
}

} // namespace ptolemy::plugin
