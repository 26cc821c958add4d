#include "plugin/tables/table.h"

#include "core/base/statistics.h"

#include <QSet>

namespace ptolemy::plugin {

namespace {

bool sameValue(const QVariant& given, const QVariant& ours) {
    if (idText(given) == idText(ours))
        return true;
    bool number = false;
    const double value = given.toDouble(&number);
    return number && ours.userType() != QMetaType::QString && !given.isNull() && !ours.isNull() &&
           std::abs(value - ours.toDouble()) <= 1e-12 * std::max(1.0, std::abs(value));
}

} // namespace

QStringList Table::headings() const {
    QStringList list;
    for (const Column& own : columns)
        list << own.name;
    return list;
}

int Table::find(const QString& heading) const {
    for (const Qt::CaseSensitivity sensitivity : {Qt::CaseSensitive, Qt::CaseInsensitive})
        for (int i = 0; i < width(); ++i)
            if (columns[i].name.size() == heading.size() &&
                columns[i].name.compare(heading, sensitivity) == 0)
                return i;
    return -1;
}

int Table::column(const QString& heading) const {
    if (const int exact = find(heading); exact >= 0)
        return exact;
    const auto loosely = [](const QString& text) {
        return text.toLower().simplified().remove(' ').remove('_').remove('-');
    };
    for (int i = 0; i < width(); ++i)
        if (loosely(columns[i].name) == loosely(heading))
            return i;
    const int numbered = columnNumbered(heading);
    return numbered >= 0 && numbered < width() ? numbered : -1;
}

int Table::firstOf(const QStringList& headings) const {
    for (const QString& own : headings)
        if (const int index = column(own); index >= 0)
            return index;
    return -1;
}

int Table::require(const QString& heading, const QString& wantedBy) const {
    const int index = column(heading);
    if (index < 0)
        fail(tr("%1 has no column \"%2\" for %3. Its columns: %4.")
                 .arg(name, heading, wantedBy, listOf(headings())));
    return index;
}

QStringList Table::sample(int column) const {
    constexpr std::size_t wanted = 400;
    const std::size_t step = 1 + rows.size() / wanted;
    std::vector<double> filled;
    for (std::size_t r = 0; r < rows.size(); r += step)
        filled.push_back(std::ranges::count(rows[r].values, false, &QVariant::isNull));
    const double usual = median(filled);
    QStringList cells;
    for (std::size_t k = 0; k < filled.size(); ++k)
        if (filled[k] > usual / 2)
            cells << rows[k * step].text(column);
    return cells;
}

void Table::declare(const Cells& example) {
    columns.clear();
    for (const Cell& cell : example)
        columns.push_back({qs(cell.name), static_cast<QMetaType::Type>(cell.value.userType())});
}

void Table::add(const Cells& cells, const QByteArray& wkb) {
    if (rows.empty())
        declare(cells);
    Row& row = rows.emplace_back(Row{{}, wkb});
    row.values.reserve(static_cast<int>(cells.size()));
    for (const Cell& cell : cells)
        row.values << cell.value;
}

void Table::addBlank(const Cells& some) {
    Row& row = rows.emplace_back(Row{Row::Values(width())});
    for (const Cell& cell : some)
        row.values[find(qs(cell.name))] = cell.value;
}

void Table::addColumn(const Column& column) {
    columns.push_back(column);
    for (Row& row : rows)
        row.values.resize(width());
}

void Table::removeColumn(int column) {
    columns.erase(columns.begin() + column);
    for (Row& row : rows)
        row.values.remove(column);
}

QStringList Table::insertColumns(const Table& input, const std::vector<const Row*>& from, int position) {
    const QStringList ours = headings();
    QSet<QString> taken;
    for (const QString& own : ours)
        taken << own.toLower();
    QSet<QString> reserved = taken;
    for (const QString& theirs : input.headings())
        reserved << theirs.toLower();

    QStringList names;
    std::vector<int> kept;
    for (int column = 0; column < input.width(); ++column) {
        Column added = input.columns[column];
        const auto own = static_cast<int>(ours.indexOf(added.name.toLower()));
        bool redundant = own >= 0;
        for (std::size_t i = 0; redundant && i < rows.size(); ++i)
            redundant =
                from[i] == nullptr || sameValue(from[i]->values.value(column), rows[i].values.at(own));
        if (taken.contains(added.name.toLower()) && !redundant)
            for (int copy = 1; reserved.contains(added.name.toLower()); ++copy)
                added.name = input.heading(column) + "_in" + (copy > 1 ? QString::number(copy) : QString());
        names << (redundant ? added.name.toLower() : added.name);
        if (redundant)
            continue;
        taken << added.name.toLower();
        reserved << added.name.toLower();
        columns.insert(columns.begin() + position + std::ssize(kept), added);
        kept.push_back(column);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        Row::Values& values = rows[i].values;
        values.insert(position, static_cast<int>(kept.size()), QVariant());
        for (std::size_t k = 0; k < kept.size() && from[i] != nullptr; ++k)
            values[position + static_cast<int>(k)] = from[i]->values.value(kept[k]);
    }
    return names;
}

QVariant NamedRow::operator()(const char* name) const {
    const QLatin1String wanted(name);
    for (int c = 0; c < table.width(); ++c)
        if (table.columns[c].name == wanted)
            return row.values.value(c);
    return row.values.value(table.find(wanted));
}

int columnNumbered(const QString& name) {
    return (name.startsWith("field_") ? name.mid(6) : name).toInt() - 1;
}

} // namespace ptolemy::plugin
