#include "plugin/input/table.h"

#include "core/base/statistics.h"
#include "plugin/files/tables/sheet.h"
#include "plugin/input/columns.h"

#include <QRegularExpression>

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
    const int numbered = columnNumbered(heading);
    return numbered >= 0 && numbered < fields.count() ? numbered : -1;
}

int Table::require(const QString& heading, const QString& wantedBy) const {
    const int index = column(heading);
    if (index < 0)
        fail(tr("%1 has no column \"%2\" for %3. Its columns: %4.")
                 .arg(name, heading, wantedBy, listOf(fields.names())));
    return index;
}

QStringList Table::sample(int column) const {
    constexpr std::size_t wanted = 400;
    std::vector<std::pair<const Row*, double>> picked;
    std::vector<double> counts;
    for (std::size_t r = 0; r < rows.size(); r += 1 + rows.size() / wanted) {
        const QgsAttributes& values = rows[r].values;
        counts.push_back(
            std::count_if(values.begin(), values.end(), [](const QVariant& v) { return !v.isNull(); }));
        picked.emplace_back(&rows[r], counts.back());
    }
    const double usual = median(counts);
    QStringList cells;
    for (const auto& [row, filled] : picked)
        if (filled > usual / 2)
            cells << row->text(column);
    return cells;
}

int namedColumn(const Run& run, const Table& table, const QString& parameter) {
    const QString heading = run.text(parameter);
    return heading.isEmpty() ? -1 : table.require(heading, parameter);
}

QString rowName(const Row& row, int idColumn) {
    const QString id = row.text(idColumn);
    return tr("row %1").arg(row.number) + (id.isEmpty() ? QString() : tr(" (id %1)").arg(id.left(60)));
}

void Complaints::add(const QString& row, const QString& cause) {
    static const QRegularExpression quoted("\".*\"");
    static const QRegularExpression numbers(R"([-+]?\d[\d.e+-]*)");
    const QString kind = QString(cause).remove(quoted).remove(numbers);
    const auto known =
        std::find_if(kinds_.begin(), kinds_.end(), [&](const Kind& other) { return other.key == kind; });
    if (known == kinds_.end())
        kinds_.push_back({kind, row + ": " + cause, {}});
    else
        known->others << (row + ' ' + quoted.match(cause).captured().left(60)).trimmed();
}

QString Complaints::text() const {
    QStringList lines;
    for (const Kind& kind : kinds_)
        lines << kind.first + (kind.first.endsWith('?') ? "" : ".") +
                     (kind.others.isEmpty() ? QString() : tr(" Likewise %1.").arg(listOf(kind.others)));
    return lines.join('\n');
}

Complaints tryEachRow(const Monitor& monitor, const Table& table,
                      const std::function<void(const Row&)>& read) {
    const int id = findColumn(table, Role::Id);
    Complaints complaints;
    for (const Row& row : table.rows) {
        monitor.throwIfCancelled();
        try {
            if (!row.problem.isEmpty())
                fail(row.problem);
            read(row);
        } catch (const Error& error) {
            complaints.add(rowName(row, id), error.what());
        }
    }
    return complaints;
}

void forEachRow(const Monitor& monitor, const Table& table, const std::function<void(const Row&)>& read) {
    if (const QString text = tryEachRow(monitor, table, read).text(); !text.isEmpty())
        fail(table.name + ", " + text);
}

} // namespace ptolemy::plugin
