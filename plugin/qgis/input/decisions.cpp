#include "plugin/qgis/input/decisions.h"

#include "core/text/angle.h"
#include "plugin/qgis/input/source.h"
#include "plugin/records/renumbering.h"
#include "plugin/store/stored_places.h"
#include "plugin/store/stored_records.h"
#include "plugin/tables/site_columns.h"

namespace ptolemy::plugin {
namespace {

enum class DecisionSource { Input, ReplacedOutput, Parameter };

bool holdsDecisions(const Table& table) {
    const int column = table.column("decision");
    return std::ranges::any_of(table.rows, [&](const Row& row) { return !row.text(column).isEmpty(); });
}

/// Our outputs have each site twice, as a point and in the cells lon and lat, and a user may correct either.
/// Returns the cells' position if it is they that were corrected. Throws Error if that cannot be told.
std::optional<ModernPoint> correctedCells(const Table& table, const Row& row, ModernPoint point) {
    const PerAxis<int> columns{table.column("lon"), table.column("lat")};
    if (table.column("anc_name") < 0 || row.text(columns.lon).isEmpty() || row.text(columns.lat).isEmpty())
        return std::nullopt;
    const ModernPoint cells{parseAngle(row.text(columns.lon).toStdString()),
                            parseAngle(row.text(columns.lat).toStdString())};
    if (samePosition(cells, point))
        return std::nullopt;
    checkDegrees(cells.lon, cells.lat);
    const auto equal = [](double a, double b) { return std::abs(a - b) < 1e-9; };
    const auto recurs = [&](ModernPoint site, Axis axis) {
        for (int column = 0; column < row.values.size(); ++column)
            if (column != columns[axis] && equal(row.text(column).toDouble(), site[axis]))
                return true;
        return false;
    };
    // Outputs of release 0.2 lack the column "proposed", but may have the gazetteer's own coordinates.
    const std::vector<SiteRecord> proposed = sitesIn(row.text(table.column("proposed")));
    const auto untouched = [&](ModernPoint site) {
        return proposed.empty() ? recurs(site, Axis::Lon) && recurs(site, Axis::Lat)
                                : samePosition(site, proposed.front().position);
    };
    // A point that is dragged changes both of its coordinates, and gets more decimals than anyone types.
    const auto typed = [](ModernPoint site) {
        return std::abs(std::remainder(site.lon, 1e-7)) + std::abs(std::remainder(site.lat, 1e-7)) < 1e-12;
    };
    if (untouched(cells))
        return std::nullopt;
    if (untouched(point) || equal(cells.lon, point.lon) || equal(cells.lat, point.lat) ||
        (proposed.empty() && typed(point)))
        return cells;
    if (proposed.empty() && !typed(cells))
        return std::nullopt;
    fail(tr("it is accepted, but its cells lon and lat and its point are different sites. Move the point to "
            "the right one, and empty both cells"));
}

Decisions readRows(Log& log, const Table& table, const PointReader* reader, int id, int name,
                   DecisionSource source) {
    const int column = table.column("decision");
    const int copy = source == DecisionSource::Parameter ? -1 : table.column(copyColumn);
    Decisions decisions;
    QStringList unknown;
    QStringList corrected;
    forEachRow(log, table, [&](const Row& row) {
        const std::optional<Verdict> verdict = verdictIn(row.text(column));
        if (verdict == Verdict::Open &&
            (source != DecisionSource::Parameter || row.text(table.column("note")).isEmpty()))
            return;
        std::vector<std::optional<ModernPoint>> points;
        for (const QgsPoint& point : reader != nullptr ? reader->read(row) : std::vector<QgsPoint>())
            points.emplace_back(ModernPoint{point.x(), point.y()});
        const std::optional<ModernPoint> cells =
            verdict == Verdict::Accepted && !points.empty() && reader->usesGeometry()
                ? correctedCells(table, row, points.front().value_or(ModernPoint()))
                : std::nullopt;
        if (cells || points.empty())
            points = {cells};
        const bool copied = !cells && verdict != Verdict::Open && verdictIn(row.text(copy)) == verdict;
        for (const std::optional<ModernPoint>& point : points) {
            std::optional<Decision> decision = Decision::read(NamedRow{table, row}, point);
            if (!decision) {
                unknown << rowName(row, id);
                return;
            }
            decision->place = id < 0 ? QString::number(row.number) : idText(row.values.value(id));
            decision->site.name = deniesAnySite(decision->verdict) ? QString() : row.text(name);
            decision->matched = decision->matched && !cells;
            decision->recorded = copied || source == DecisionSource::Parameter;
            if (cells)
                corrected << decision->place;
            decisions.push_back(*decision);
        }
    });
    if (const auto count = std::ranges::count_if(decisions, &Decision::counts); count > 0)
        log.note(tr("%1: decisions that are obeyed: %2.").arg(table.name, QString::number(count)));
    if (!corrected.isEmpty())
        log.caution(tr("%1: accepted sites whose cells lon and lat were corrected take these, and not their "
                       "point. Ids: %2.")
                        .arg(table.name, listOf(corrected)));
    if (unknown.isEmpty())
        return decisions;
    const QString rule = tr("%1: a decision must be accepted, rejected or empty, or another of the manual's "
                            "words, and needs the position or "
                            "the id of its site. A reading needs its angles, and its siglum as source.")
                             .arg(table.name);
    if (source == DecisionSource::ReplacedOutput)
        fail(rule + ' ' +
             tr("Replacing the file would lose these, so correct them first: %1.").arg(listOf(unknown)));
    log.caution(rule + ' ' + tr("These count as open: %1.").arg(listOf(unknown)));
    return decisions;
}

/// For a table that no parameter describes. How its columns were read is of no interest in the log.
Decisions readByUsualNames(Log& log, const Table& table, DecisionSource source,
                           const InputSettings& settings) {
    Log silent;
    std::optional<PointReader> reader;
    const bool byIds = table.column(siteIdColumn) >= 0 || table.column(siteUriColumn) >= 0;
    const bool onSites = std::ranges::any_of(table.rows, [&](const Row& row) {
        const std::optional<Decision> own = Decision::read(NamedRow{table, row}, ModernPoint());
        return !own || own->hasSite();
    });
    if (onSites && (!byIds || table.hasGeometry() || findColumn(table, Role::Lon) >= 0))
        reader.emplace(silent, table, Frame::Modern, settings);
    return readRows(log, table, reader ? &*reader : nullptr, table.column("id"),
                    findColumn(table, Role::Name, Frame::Modern), source);
}

GivenDecisions readSnapshot(Log& log, const Snapshot& input, const InputSettings& settings) {
    if (!input.features && !input.tableFile)
        fail(tr("DECISIONS: \"%1\" is neither a file nor a layer of this project. A model that names a layer "
                "needs its project, as PROJECT_PATH, or else the file.")
                 .arg(input.uri));
    const QString file = QFileInfo(input.location.store).fileName();
    GivenDecisions given{file.isEmpty() ? input.layerName : file, {}};
    // Any table of a study stands for its decisions, unless the user has chosen some of these.
    given.ofStudy = !input.tableFile && isStudy(input.location.store);
    if (given.ofStudy && !(input.location.table == study_table::decisions && input.confined())) {
        const GeoPackage study(input.location.store, GeoPackage::Mode::Read);
        readFacts(study);
        given.rows = readDecisions(study);
    } else {
        const Table table = readTable(log, "DECISIONS", input, settings);
        table.require("decision", "DECISIONS");
        table.require("id", "DECISIONS");
        given.rows = readByUsualNames(log, table, DecisionSource::Parameter, settings);
    }
    if (given.ofStudy)
        given.places = readPlaces(GeoPackage(input.location.store, GeoPackage::Mode::Read));
    const QString now = timeNow();
    for (Decision& decision : given.rows) {
        decision.recorded = true;
        decision.mergedFrom = decision.mergedFrom.isEmpty() ? given.name : decision.mergedFrom;
        decision.mergedAt = now;
    }
    return given;
}

} // namespace

Decisions decisionsIn(Log& log, const Table& table, const PointReader& reader, int id, int name) {
    return holdsDecisions(table) ? readRows(log, table, &reader, id, name, DecisionSource::Input)
                                 : Decisions();
}

std::vector<Decisions> decisionsInReplaced(Log& log, const QStringList& uris) {
    std::vector<Decisions> tables;
    for (const QString& uri : uris) {
        Log silent;
        QgsProcessingContext context;
        Table table;
        try {
            Snapshot output = snapshotOfVector(uri, context);
            output.layers.clear();
            table = readTable(silent, tr("The earlier output"), output);
        } catch (const Error&) {
            continue; // what cannot be read holds no decisions of ours
        }
        if (table.column("anc_name") >= 0 && holdsDecisions(table))
            tables.push_back(readByUsualNames(log, table, DecisionSource::ReplacedOutput, {{"DECISIONS_"}}));
    }
    return tables;
}

std::optional<GivenDecisions> readGivenDecisions(Run& run, const DecisionLog& known) {
    const InputSettings settings = settingsFor(run, "DECISIONS");
    const Snapshot& given = run.snapshot("DECISIONS");
    if (const Snapshot& left = run.snapshot(projectDecisions);
        !left.uri.isEmpty() && left.layerId != given.layerId && !left.location.overlaps(given.location)) {
        Log silent;
        if (!(left.features || left.tableFile) ||
            DecisionLog(known).merge(DecisionLog({readSnapshot(silent, left, settings).rows})) > 0)
            fail(tr("The project's layer \"%1\" holds decisions, which this run would not obey. Give it as "
                    "DECISIONS, best to a study, which keeps them. To go on without them, remove the layer "
                    "from the project.")
                     .arg(left.layerName));
    }
    return run.has("DECISIONS") ? std::optional(readSnapshot(run, given, settings)) : std::nullopt;
}

void followColleague(Log& log, std::optional<GivenDecisions>& given, const std::vector<PlaceRecord>& ours) {
    if (!given || given->places.empty())
        return;
    const Renumbering renumbering(given->places, ours);
    for (Decision& decision : given->rows)
        renumbering.follow(decision);
    if (!renumbering.changes().isEmpty())
        log.note(
            tr("DECISIONS (%1) rests on an edition with other ids. Its places were found by their names, "
               "coordinates and order.")
                .arg(given->name));
}

DecisionLog joinDecisions(Log& log, std::vector<Decisions> tables,
                          const std::optional<GivenDecisions>& given) {
    if (!given)
        return DecisionLog(tables);
    Decisions copies;
    for (Decisions& table : tables) {
        std::ranges::copy_if(table, std::back_inserter(copies), &Decision::recorded);
        std::erase_if(table, std::mem_fn(&Decision::recorded));
    }
    tables.push_back(given->rows);
    DecisionLog joined(tables);
    QStringList withdrawn;
    for (const Decision& copy : copies)
        if (copy.hasSite() ? joined.on(copy.place, copy.site).verdict == Verdict::Open
                           : !joined.denialOf(copy.place))
            withdrawn << copy.place;
    log.cautionOf(tr("DECISIONS (%1) no longer has some decisions that an earlier run copied from it, so "
                     "they are taken back.")
                      .arg(given->name),
                  withdrawn);
    return joined;
}

} // namespace ptolemy::plugin
