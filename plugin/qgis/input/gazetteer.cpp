#include "plugin/qgis/input/gazetteer.h"

#include "core/base/parallel.h"
#include "plugin/qgis/input/collections.h"
#include "plugin/qgis/input/companions.h"
#include "plugin/qgis/input/courses.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/input/points.h"
#include "plugin/qgis/input/site_traits.h"
#include "plugin/qgis/input/source.h"
#include "plugin/tables/name_columns.h"
#include "plugin/tables/site_columns.h"

namespace ptolemy::plugin {
namespace {

/// A row that has neither a first cell nor a position goes on with the record above it, as in OpenRefine.
void joinContinuedRows(Log& log, Table& table) {
    const int lon = findColumn(table, Role::Lon);
    std::vector<Row> records;
    for (Row& row : table.rows) {
        if (lon <= 0 || records.empty() || !row.wkb.isEmpty() || !(row.text(0) + row.text(lon)).isEmpty() ||
            records.back().text(0).isEmpty() || !row.problem.isEmpty()) {
            records.push_back(std::move(row));
            continue;
        }
        for (int column = 0; column < table.width(); ++column)
            if (Row& above = records.back(); !row.text(column).isEmpty())
                above.values[column] = above.text(column).isEmpty()
                                           ? row.text(column)
                                           : above.text(column) + '|' + row.text(column);
    }
    if (records.size() < table.rows.size())
        log.note(tr("%1: %2 rows without a first cell and a position continue the row above them.")
                     .arg(table.name, QString::number(table.rows.size() - records.size())));
    table.rows = std::move(records);
}

void addSites(Log& log, GazetteerInput& gazetteer, const SiteTraits& traits, const InputSettings& settings) {
    const Table& table = gazetteer.table;
    const PointReader reader(log, table, Frame::Modern, settings, PointReader::Source::AnyGeometry);
    const std::optional<QgsCoordinateTransform> transform =
        reader.usesGeometry() ? transformToWgs84(table, settings) : std::nullopt;
    const NameColumns columns(table, settings);
    noteColumns(log, table,
                {{tr("names"), {columns.main()}},
                 {tr("other names"), columns.others()},
                 {tr("types"), traits.typeColumns()},
                 {tr("precision"), {traits.precisionColumn()}},
                 {tr("extents"), {traits.boxColumn()}},
                 {tr("dates"), {firstYearColumn(table)}}});
    const SiteColumns identities(table, SiteColumns::Ids::OfSites);
    QStringList unlocated;
    const Complaints complaints = tryEachRow(log, table, [&](const Row& row) {
        std::vector<Entry> entries;
        if (const QgsGeometry shape = reader.takesGeometryOf(row) ? geometryOf(row) : QgsGeometry();
            !shape.isEmpty() && pointsIn(shape).isNull())
            entries.push_back(extendedSite(inWgs84(shape, transform)));
        else
            for (const QgsPoint& point : reader.read(row))
                entries.push_back(traits.siteAt({point.x(), point.y()}, row));
        if (entries.empty())
            unlocated << QString::number(row.number);
        for (Entry& entry : entries) {
            entry.roughKm = std::max(entry.roughKm, traits.roughKm(row));
            entry.firstYear = traits.firstYearOf(row);
            SiteRecord& site =
                gazetteer.sites.emplace_back(identities.of(row, entry.position, columns.mainOf(row)));
            site.names = columns.of(row);
            site.kinds = traits.kindOf(row);

            if (entry.roughKm > 2 * sameSiteKm)
                site.box = entry.box.value_or(Box{entry.position, entry.position}.grown(entry.roughKm));
            site.doubted = site.name.contains('?') || traits.atlasNoteOf(row).contains('?');
            gazetteer.entries.push_back(std::move(entry));
            gazetteer.rows.push_back(&row - table.rows.data());
        }
    });
    std::vector<SiteRecord*> sites;
    for (SiteRecord& site : gazetteer.sites)
        sites.push_back(&site);
    dropSharedIdentities(sites);
    if (gazetteer.sites.empty())
        fail(tr("%1 has no site with a position. %2").arg(table.name, complaints.text()).trimmed());
    if (!complaints.text().isEmpty())
        log.caution(tr("%1: not used are %2").arg(table.name, complaints.text()));
    if (!unlocated.isEmpty())
        log.note(log.withList(tr("%1: sites without a position cannot be proposed.").arg(table.name),
                              tr("Rows"), unlocated));
}

void dropFalsePositions(Log& log, GazetteerInput& gazetteer) {
    QStringList dropped;
    std::size_t kept = 0;
    for (std::size_t s = 0; s < gazetteer.sites.size(); ++s)
        if (isNoPosition(gazetteer.sites[s].kinds)) {
            dropped << QString::number(gazetteer.rowOf(s)->number);
        } else {
            std::swap(gazetteer.sites[kept], gazetteer.sites[s]);
            std::swap(gazetteer.entries[kept], gazetteer.entries[s]);
            gazetteer.rows[kept++] = gazetteer.rows[s];
        }
    gazetteer.sites.resize(kept);
    gazetteer.entries.resize(kept);
    gazetteer.rows.resize(kept);
    if (kept == 0)
        fail(tr("%1 calls all of its sites unlocated or false.").arg(gazetteer.table.name));
    if (!dropped.isEmpty())
        log.note(log.withList(
            tr("%1: sites that it calls unlocated or false are not proposed.").arg(gazetteer.table.name),
            tr("Rows"), dropped));
}

} // namespace

GazetteerInput readGazetteer(Log& log, const Tables& tables, const InputSettings& settings) {
    GazetteerInput gazetteer{{}, requiredTable(tables, "GAZETTEER")};
    gazetteer.name = gazetteer.table.name;
    joinContinuedRows(log, gazetteer.table);
    const SiteTraits traits(gazetteer.table);
    addSites(log, gazetteer, traits, settings);
    log.progress(0.03);
    addCompanions(log, gazetteer, tables, settings);
    dropFalsePositions(log, gazetteer);
    parallelFor(gazetteer.sites.size(), [&](std::size_t s) {
        QStringList names = gazetteer.sites[s].names;
        if (const QString& kinds = gazetteer.sites[s].kinds;
            !kinds.isEmpty() && !names.isEmpty() && !names.first().endsWith(')'))
            names.first() += " (" + kindsForMatching(kinds) + ')';
        gazetteer.entries[s].names = comparableNames(names);
        for (const QString& modern : traits.modernNamesOf(*gazetteer.rowOf(s)))
            if (!gazetteer.sites[s].names.contains(modern))
                gazetteer.sites[s].names << modern;
    });
    lendModernCourses(log, gazetteer);
    return gazetteer;
}

void requireNames(Log& log, const PlaceInput& places, const GazetteerInput& gazetteer) {
    noteColumns(log, places.ancient, {{tr("other names"), places.otherNameColumns}});
    const bool named = places.nameColumn >= 0 || !places.otherNameColumns.empty();
    for (const auto& [table, parameter] :
         {std::pair(named ? nullptr : &places.ancient, "ANCIENT_NAME_FIELD"),
          {gazetteer.named() ? nullptr : &gazetteer.table, "GAZETTEER_NAME_FIELD"}})
        if (table != nullptr)
            fail(tr("%1 has no names, and positions alone identify nothing. Name their column with %2. Its "
                    "columns: %3.")
                     .arg(table->name, parameter, listOf(table->headings())));
}

} // namespace ptolemy::plugin
