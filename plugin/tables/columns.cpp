#include "plugin/tables/columns.h"

#include "plugin/tables/contents.h"

#include <QRegularExpression>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

/// The column whose content best suits names, or −1.
int columnOfNames(const Table& table, Frame frame, NameSearch search) {
    int best = -1;
    double highest = 0;
    for (int column = 0; column < table.width(); ++column) {
        const QString& heading = table.heading(column);
        if (frame == Frame::Ancient ? heading.contains("modern", Qt::CaseInsensitive)
                                    : classifyHeading(heading).frame == Frame::Ancient)
            continue;
        if (const double fitness = fitnessAsNames(heading, table.sample(column), search); fitness > highest) {
            highest = fitness;
            best = column;
        }
    }
    return best;
}

} // namespace

std::vector<int> findColumns(const Table& table, Role role) {
    std::vector<int> columns;
    for (int i = 0; i < table.width(); ++i)
        if (classifyHeading(table.heading(i)).role == role)
            columns.push_back(i);
    return columns;
}

int findColumn(const Table& table, Role role, Frame frame) {
    int best = -1;
    int highest = -1;
    for (const int column : findColumns(table, role)) {
        const Heading heading = classifyHeading(table.heading(column));
        if (role != Role::Id && frame != Frame::Any && heading.frame != Frame::Any && heading.frame != frame)
            continue;
        const int score =
            (heading.frame == frame ? 4 : 0) + (heading.weak ? 0 : 2) + (heading.label.isEmpty() ? 1 : 0);
        if (score > highest) {
            highest = score;
            best = column;
        }
    }
    return best;
}

int columnFor(const Table& table, const NamedColumn& named, Role role, Frame frame) {
    return !named.heading.isEmpty() ? named.in(table) : findColumn(table, role, frame);
}

int idColumn(const Table& table, const NamedColumn& named) {
    const int column = columnFor(table, named, Role::Id, Frame::Any);
    // Beside a column of names, "site" holds the ids.
    return column < 0 && table.column("site") != findColumn(table, Role::Name) ? table.column("site")
                                                                               : column;
}

int nameColumnFor(const Table& table, const ColumnSettings& settings, Frame frame) {
    const int headed = columnFor(table, settings.name, Role::Name, frame);
    // A column such as "site" or "place" may hold numbers or addresses.
    static const QRegularExpression name(R"(^(?!<?(https?://|urn:)|wd:).*\p{L}{2})");
    const auto hasLetters = [&](int column) {
        return column >= 0 && !table.sample(column).filter(name).isEmpty();
    };
    if (hasLetters(headed) || !settings.name.heading.isEmpty())
        return headed;
    for (const int column : findColumns(table, Role::Name))
        if (classifyHeading(table.heading(column)).frame == Frame::Any && hasLetters(column))
            return column;
    int guessed = columnOfNames(table, frame, NameSearch::Strict);
    // A gazetteer is of no use without names.
    if (guessed < 0 && settings.ofGazetteer())
        guessed = columnOfNames(table, frame, NameSearch::Lenient);
    return guessed >= 0 ? guessed : headed;
}

TypeColumns::TypeColumns(const Table& table, int headed) {
    const auto fits = [&](int column) {
        return fitnessAsTypes(table.heading(column), table.sample(column)) > 0;
    };
    if (headed >= 0) {
        // Types in any language serve, as long as they tell the places apart.
        QStringList types = table.sample(headed);
        types.removeAll(QString());
        types.removeDuplicates();
        if (types.size() > 1 || fits(headed)) {
            columns_ = {headed};
            return;
        }
    }
    for (int column = 0; column < table.width(); ++column)
        if (fits(column))
            columns_.push_back(column);
    if (columns_.empty() && headed >= 0)
        columns_ = {headed};
}

QString TypeColumns::of(const Row& row) const {
    QStringList types;
    for (const int column : columns_)
        if (const QString text = row.text(column); !text.isEmpty())
            types << text;
    return types.join(", ");
}

QString columnsInWords(const Table& table, const std::vector<std::pair<QString, std::vector<int>>>& uses) {
    QStringList clauses;
    for (const auto& [use, columns] : uses) {
        QStringList names;
        for (const int column : columns)
            if (column >= 0)
                names << '"' + table.heading(column) + '"';
        if (!names.isEmpty())
            clauses << tr("%1 from %2").arg(use, names.join(tr(" and ")));
    }
    return clauses.isEmpty() ? QString() : QStringLiteral("%1: %2.").arg(table.name, clauses.join(", "));
}

void noteColumns(Log& log, const Table& table,
                 const std::vector<std::pair<QString, std::vector<int>>>& uses) {
    if (const QString line = columnsInWords(table, uses); !line.isEmpty())
        log.note(line);
}

} // namespace ptolemy::plugin
