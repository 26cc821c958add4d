#include "plugin/input/gazetteer.h"

#include "core/base/parallel.h"
#include "plugin/input/collections.h"
#include "plugin/input/companions.h"
#include "plugin/input/courses.h"
#include "plugin/input/features.h"
#include "plugin/input/name_columns.h"
#include "plugin/input/nested.h"
#include "plugin/input/points.h"
#include "plugin/input/site_columns.h"
#include "plugin/input/site_traits.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {
namespace {

void addSites(Run& run, Gazetteer& gazetteer, const SiteTraits& traits) {
    const Table& table = gazetteer.table;
    const PointReader reader(run, table, Frame::Modern, "GAZETTEER_", PointReader::Source::AnyGeometry);
    const std::optional<QgsCoordinateTransform> transform =
        reader.usesGeometry() ? transformToWgs84(run, table, {}) : std::nullopt;
    const NameColumns columns(run, table, "GAZETTEER_NAME_FIELD");
    noteColumns(run, table,
                {{tr("names"), {columns.main()}},
                 {tr("other names"), columns.others()},
                 {tr("types"), traits.typeColumns()},
                 {tr("precision, extent and dates"), traits.extentColumns()}});
    const SiteColumns identities(table, SiteColumns::Ids::OfSites);
    QStringList unlocated;
    const Complaints complaints = tryEachRow(run, table, [&](const Row& row) {
        std::vector<Entry> entries;
        if (reader.takesGeometryOf(row) && !row.geometry.isEmpty() && pointsIn(row.geometry).isNull())
            entries.push_back(extendedSite(inWgs84(row.geometry, transform)));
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
            site.extentKm = entry.roughKm;
            if (entry.roughKm > 2 * sameSiteKm)
                site.box = entry.box.value_or(Box{entry.position, entry.position}.grown(entry.roughKm));
            site.doubted = site.name.contains('?') || traits.atlasNoteOf(row).contains('?');
            gazetteer.entries.push_back(std::move(entry));
            gazetteer.rows.push_back(&row);
        }
    });
    std::vector<SiteRecord*> sites;
    for (SiteRecord& site : gazetteer.sites)
        sites.push_back(&site);
    dropSharedIdentities(sites);
    if (gazetteer.sites.empty())
        fail(tr("%1 has no site with a position. %2").arg(table.name, complaints.text()).trimmed());
    if (!complaints.text().isEmpty())
        run.caution(tr("%1: not used are %2").arg(table.name, complaints.text()));
    if (!unlocated.isEmpty())
        run.caution(tr("%1: sites without a position cannot be proposed. Rows: %2.")
                        .arg(table.name, listOf(unlocated)));
}

void dropFalsePositions(Run& run, Gazetteer& gazetteer) {
    QStringList dropped;
    std::size_t kept = 0;
    for (std::size_t s = 0; s < gazetteer.sites.size(); ++s)
        if (isNoPosition(gazetteer.sites[s].kinds)) {
            dropped << QString::number(gazetteer.rows[s]->number);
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
        run.note(tr("%1: sites that it calls unlocated or false are not proposed, whatever point they have. "
                    "Rows: %2.")
                     .arg(gazetteer.table.name, listOf(dropped)));
}

} // namespace

bool Gazetteer::named() const {
    return std::any_of(sites.begin(), sites.end(),
                       [](const SiteRecord& site) { return !site.names.isEmpty(); });
}

const SiteRecord* Gazetteer::find(const SiteRecord& decided) const {
    // Most sites are told apart by these quick tests.
    constexpr double nearDegrees = 0.01;
    const QString ending = decided.addressKey().section('/', -1);
    const SiteRecord* found = nullptr;
    for (const SiteRecord& site : sites)
        if ((std::abs(site.position.lat - decided.position.lat) < nearDegrees ||
             (!decided.id.isEmpty() && site.id == decided.id) ||
             (!ending.isEmpty() && site.uri.contains(ending))) &&
            sameSite(site, decided) && (found == nullptr || site.name == decided.name))
            found = &site;
    return found;
}

void defineGazetteer(Form& form) {
    form.table({"GAZETTEER", tr("Gazetteer"),
                tr("Known sites with their names, as a layer in any CRS or as a table: Pleiades' places.csv, "
                   "a file of "
                   "GeoNames or DARE, or your own with name and other_names.")});
    defineGazetteerNames(form);
}

void defineGazetteerNames(Form& form) {
    form.table({"GAZETTEER_NAMES", tr("Further names of its sites"),
                tr("A second table, with a column that holds the sites' ids. Pleiades' names.csv is found by "
                   "itself if it lies beside places.csv.")},
               true);
}

void defineGazetteerColumns(Form& form) {
    form.table({"GAZETTEER_LINES", tr("Gazetteer: courses of rivers"),
                tr("Lines with a column that holds the sites' ids. A river's mouth goes to the end of its "
                   "line. Pleiades' "
                   "location_linestrings.csv is found by itself if it lies beside places.csv.")},
               true);
    for (const auto& [part, title] :
         {std::pair("NAME", tr("name")), {"LON", tr("longitude")}, {"LAT", tr("latitude")}})
        form.field({QStringLiteral("GAZETTEER_%1_FIELD").arg(part), tr("Gazetteer: %1 column").arg(title),
                    tr("Needed only if the column has none of the usual names.")},
                   "GAZETTEER");
}

Gazetteer readGazetteer(Run& run) {
    Gazetteer gazetteer;
    gazetteer.table = readTable(run, "GAZETTEER");
    flattenNestedColumns(gazetteer.table);
    const SiteTraits traits(gazetteer.table);
    addSites(run, gazetteer, traits);
    run.progress(0.03);
    addCompanions(run, gazetteer);
    dropFalsePositions(run, gazetteer);
    parallelFor(gazetteer.sites.size(), [&](std::size_t s) {
        QStringList names = gazetteer.sites[s].names;
        if (const QString& kinds = gazetteer.sites[s].kinds;
            !kinds.isEmpty() && !names.isEmpty() && !names.first().endsWith(')'))
            names.first() += " (" + kindsForMatching(kinds) + ')';
        gazetteer.entries[s].names = comparableNames(names);
        for (const QString& modern : traits.modernNamesOf(*gazetteer.rows[s]))
            if (!gazetteer.sites[s].names.contains(modern))
                gazetteer.sites[s].names << modern;
    });
    lendModernCourses(run, gazetteer);
    return gazetteer;
}

} // namespace ptolemy::plugin
