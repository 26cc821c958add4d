#include "plugin/tables/name_columns.h"

#include "plugin/tables/columns.h"
#include "plugin/tables/contents.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

bool holdsNames(const QString& heading) {
    static const QRegularExpression names(
        "name|title|attested|romani[sz]ed|transliterat|variant|toponym|^(modern|ancient)$");
    static const QRegularExpression other(
        "type|id$|ur[il]|file|admin|country|parent|source|province|creator|author|lang|user|layer");
    const QString lower = heading.toLower();
    const Role role = classifyHeading(heading).role;
    return role == Role::OtherNames ||
           (role == Role::None && names.match(lower).hasMatch() && !other.match(lower).hasMatch()) ||
           (role == Role::Name && names.match(lower).hasMatch());
}

} // namespace

NameColumns::NameColumns(const Table& table, const ColumnSettings& settings)
    : main_(nameColumnFor(table, settings, Frame::Ancient)) {
    const bool unheaded = findColumn(table, Role::Name) < 0;
    for (int column = 0; column < table.width(); ++column) {
        const QString heading = table.heading(column);
        // Where no heading marks the main name, the others have none either: labels in further languages,
        // say.
        if (column == main_ ||
            !(holdsNames(heading) || (unheaded && heading.contains("label", Qt::CaseInsensitive) &&
                                      fitnessAsTypes(heading, table.sample(column)) == 0 &&
                                      (heading.contains("alt", Qt::CaseInsensitive) ||
                                       fitnessAsNames(heading, table.sample(column)) > 0))) ||
            (!settings.ofGazetteer() && classifyHeading(heading).frame == Frame::Modern))
            continue;
        const bool commas = heading.endsWith("s", Qt::CaseInsensitive) &&
                            std::none_of(table.rows.begin(), table.rows.end(),
                                         [&](const Row& row) { return row.text(column).contains('|'); });
        others_.emplace_back(column, commas);
    }
}

QStringList NameColumns::of(const Row& row) const {
    QStringList names;
    const auto add = [&](QString cell, bool commas) {
        for (const QString& name :
             cell.replace(';', '|').replace(',', commas ? '|' : ',').split('|', Qt::SkipEmptyParts))
            names << splitTransliteration(name.trimmed());
    };
    add(row.text(main_), false);
    for (const auto& [column, commas] : others_)
        add(row.text(column), commas);
    return names;
}

std::vector<int> NameColumns::others() const {
    std::vector<int> columns;
    for (const auto& [column, commas] : others_)
        columns.push_back(column);
    return columns;
}

QStringList withGreekName(QStringList names, const QString& greek) {
    names << greek;
    names.removeDuplicates();
    names.removeAll(QString());
    return names;
}

} // namespace ptolemy::plugin
