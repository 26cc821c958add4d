#include "plugin/qgis/input/variants.h"

#include "plugin/tables/limits.h"

namespace ptolemy::plugin {

Variants readVariants(Log& log, const Table& table, const InputSettings& settings) {
    if (static_cast<qint64>(table.rows.size()) > mostRows)
        fail(tr("%1 has more than the limit of %2 rows.").arg(table.name).arg(mostRows));

    const auto likeAncient = [&](const NamedColumn& own, int otherwise) {
        const int named = own.heading.isEmpty() ? -1 : table.column(own.heading);
        return named >= 0 ? named : otherwise;
    };
    const int id = likeAncient(settings.id, findColumn(table, Role::Id));
    if (id < 0)
        fail(tr("%1 has no id column. Call it id, or as in ANCIENT. Its columns: %2.")
                 .arg(table.name, listOf(table.headings())));
    const int name = likeAncient(settings.name, nameColumnFor(table, {}, Frame::Ancient));
    const PerAxis<int> sigma{
        likeAncient(settings.sigmas.lon, findColumn(table, Role::SigmaLon, Frame::Ancient)),
        likeAncient(settings.sigmas.lat, findColumn(table, Role::SigmaLat, Frame::Ancient))};
    const PointReader reader(log, table, Frame::Ancient, settings, PointReader::Source::LikeNamed);
    warnOfStrayColumns(log, table, Frame::Ancient, {&reader});
    noteColumns(log, table,
                {{tr("ids"), {id}}, {tr("names"), {name}}, {tr("sigmas"), {sigma.lon, sigma.lat}}});

    Variants variants{table.name, {}};
    QStringList empty;
    forEachRow(log, table, [&](const Row& row) {
        const std::vector<QgsPoint> points = reader.read(row);
        const QString key = idText(row.values.value(id));
        if (points.empty())
            empty << QString::number(row.number);
        else if (key.isEmpty())
            fail(tr("its id is empty"));
        for (const QgsPoint& point : points)
            variants.byId[key].push_back(
                {point, {readSigma(row, sigma.lon), readSigma(row, sigma.lat)}, row.text(name)});
    });
    if (variants.byId.isEmpty())
        fail(tr("%1 has no row with coordinates.").arg(table.name));
    if (!empty.isEmpty())
        log.note(
            tr("%1: rows without coordinates give no reading. Rows: %2.").arg(table.name, listOf(empty)));
    return variants;
}

} // namespace ptolemy::plugin
