#include "plugin/input/variants.h"

#include "plugin/files/tables/limits.h"
#include "plugin/input/nested.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {

Variants readVariants(Run& run) {
    if (run.snapshot("VARIANTS").uri.isEmpty())
        return {};
    Table table = readTable(run, "VARIANTS");
    if (static_cast<qint64>(table.rows.size()) > mostRows)
        fail(tr("%1 has more than the limit of %2 rows.").arg(table.name).arg(mostRows));
    flattenNestedColumns(table);
    const auto likeAncient = [&](const char* parameter, int otherwise) {
        const int named = run.text(parameter).isEmpty() ? -1 : table.column(run.text(parameter));
        return named >= 0 ? named : otherwise;
    };
    const int id = likeAncient("ANCIENT_ID_FIELD", findColumn(table, Role::Id));
    if (id < 0)
        fail(tr("%1 has no id column. Call it id, or as in ANCIENT. Its columns: %2.")
                 .arg(table.name, listOf(table.fields.names())));
    const int name = likeAncient("ANCIENT_NAME_FIELD", nameColumnFor(run, table, {}, Frame::Ancient));
    const PerAxis<int> sigma{
        likeAncient("ANCIENT_SIGMA_LON_FIELD", findColumn(table, Role::SigmaLon, Frame::Ancient)),
        likeAncient("ANCIENT_SIGMA_LAT_FIELD", findColumn(table, Role::SigmaLat, Frame::Ancient))};
    const PointReader reader(run, table, Frame::Ancient, "ANCIENT_", PointReader::Source::LikeNamed);
    warnOfStrayColumns(run, table, Frame::Ancient, {&reader});
    noteColumns(run, table,
                {{tr("ids"), {id}}, {tr("names"), {name}}, {tr("sigmas"), {sigma.lon, sigma.lat}}});

    Variants variants{table.name, {}};
    QStringList empty;
    forEachRow(run, table, [&](const Row& row) {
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
        run.note(
            tr("%1: rows without coordinates give no reading. Rows: %2.").arg(table.name, listOf(empty)));
    return variants;
}

} // namespace ptolemy::plugin
