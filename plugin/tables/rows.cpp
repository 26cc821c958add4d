#include "plugin/tables/rows.h"

#include "core/base/error.h"
#include "plugin/tables/columns.h"

#include <QRegularExpression>
#include <cmath>

namespace ptolemy::plugin {

QString rowName(const Row& row, int idColumn) {
    const QString id = row.text(idColumn);
    return tr("row %1").arg(row.number) + (id.isEmpty() ? QString() : tr(" (id %1)").arg(id.left(60)));
}

void Complaints::add(const QString& row, const QString& cause) {
    static const QRegularExpression quoted("\".*\"");
    static const QRegularExpression numbers(R"([-+]?\d[\d.e+-]*)");
    const QString kind = QString(cause).remove(quoted).remove(numbers);
    if (const auto known = std::ranges::find(kinds_, kind, &Kind::key); known == kinds_.end())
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

void checkDegrees(double lon, double lat, const QString& crsParameter) {
    if (!std::isfinite(lon) || !std::isfinite(lat))
        fail(tr("a coordinate is not a finite number"));
    if (std::abs(lon) > 1000 || std::abs(lat) > 1000)
        fail(tr("the latitude %2 or the longitude %1 is far beyond degrees. These look like projected "
                "numbers; %3")
                 .arg(cellText(lon), cellText(lat),
                      crsParameter.isEmpty()
                          ? tr("degrees are needed, or a modern layer that has its true CRS")
                          : tr("name their true CRS with %1").arg(crsParameter)));
    if (std::abs(lat) > 90)
        fail(tr("the latitude %1 lies beyond 90°").arg(cellText(lat)) +
             (std::abs(lon) <= 90 && std::abs(lat) <= 181
                  ? tr("; are latitude and longitude exchanged? Then exchange them in the parameters ending "
                       "in _FIELD")
                  : QString()));
    if (std::abs(lon) > 360)
        fail(tr("the longitude %1 lies beyond 360°").arg(cellText(lon)));
}

} // namespace ptolemy::plugin
