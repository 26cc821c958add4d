#include "plugin/tables/name_columns.h"

#include "plugin/tables/columns.h"
#include "plugin/tables/contents.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// Whether a column is about something else than the place's own names, by its heading.
bool headsOtherThings(const QString& heading) {
    static const QRegularExpression other(
        "type|id$|ur[il]|file|admin|country|parent|source|province|creator|author|lang|user|layer");
    return heading.toLower().contains(other);
}

bool holdsNames(const QString& heading) {
    static const QRegularExpression names(
        "name|title|attested|romani[sz]ed|transliterat|variant|toponym|alias|^(modern|ancient)$");
    const Role role = classifyHeading(heading).role;
    const bool named = heading.toLower().contains(names);
    return role == Role::OtherNames || (role == Role::None && named && !headsOtherThings(heading)) ||
           (role == Role::Name && named);
}

/// Further names may stand in few of the rows.
bool looksLikeNames(const Table& table, int column) {
    constexpr int fewest = 5;
    QStringList cells = table.sample(column);
    cells.removeAll(QString());
    return cells.size() >= fewest && !headsOtherThings(table.heading(column)) &&
           fitnessAsTypes(table.heading(column), cells) == 0 &&
           fitnessAsNames(table.heading(column), cells) > 0;
}

const QRegularExpression& nameInBrackets() {
    static const QRegularExpression pattern(R"(^(.*\S) [(\[](\p{Lu}[^()\[\]\d]*)[)\]]$)");
    return pattern;
}

/// Most gazetteers put a region or a kind into brackets, and in few of their titles. Some put another name
/// there.
bool bracketsHoldNames(const QStringList& cells) {
    QSet<QString> distinct;
    qsizetype count = 0;
    for (const QString& cell : cells)
        if (const QRegularExpressionMatch match = nameInBrackets().match(cell); match.hasMatch()) {
            distinct << match.captured(2);
            ++count;
        }
    return 20 * count > cells.size() && qsizetype{3} * distinct.size() > 2 * count;
}

/// A flag, a number, an address or an id of Wikidata is none.
bool isName(const QString& text) {
    static const QRegularExpression other(R"(^(?:\P{L}*|true|false|Q\d+|(?:https?://|urn:).*)$)");
    return !text.contains(other);
}

} // namespace

NameColumns::NameColumns(const Table& table, const ColumnSettings& settings)
    : main_(nameColumnFor(table, settings, Frame::Ancient)),
      brackets_(settings.ofGazetteer() && main_ >= 0 && bracketsHoldNames(table.sample(main_))) {
    const bool unheaded = findColumn(table, Role::Name) < 0;
    for (int column = 0; column < table.width(); ++column) {
        const QString heading = table.heading(column);
        const bool label = heading.contains("label", Qt::CaseInsensitive);
        // Where the heading is unknown, the content counts. A catalogue has too many other words for that.
        if (column == main_ || (!settings.ofGazetteer() && classifyHeading(heading).frame == Frame::Modern) ||
            !(holdsNames(heading) || (label && heading.contains("alt", Qt::CaseInsensitive)) ||
              ((settings.ofGazetteer() || (unheaded && label)) && looksLikeNames(table, column))))
            continue;
        const bool commas = heading.endsWith("s", Qt::CaseInsensitive) &&
                            std::none_of(table.rows.begin(), table.rows.end(),
                                         [&](const Row& row) { return row.text(column).contains('|'); });
        others_.emplace_back(column, commas);
    }
}

QStringList NameColumns::of(const Row& row) const {
    static const QRegularExpression languageTag(R"(@[a-z]{2,3}(-\w+)*$)");
    QStringList names;
    const auto add = [&](QString cell, bool commas) {
        for (QString name :
             cell.replace(';', '|').replace(',', commas ? '|' : ',').split('|', Qt::SkipEmptyParts)) {
            name = name.trimmed();
            if (name.contains('@'))
                name.remove(languageTag);
            if (const QRegularExpressionMatch parts =
                    brackets_ ? nameInBrackets().match(name) : QRegularExpressionMatch();
                brackets_ && parts.hasMatch())
                names << parts.captured(1) << parts.captured(2);
            else if (isName(name))
                names << splitTransliteration(name);
        }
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
