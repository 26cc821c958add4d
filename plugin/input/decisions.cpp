#include "plugin/input/decisions.h"

#include "core/text/angle.h"
#include "plugin/files/study/stored_records.h"
#include "plugin/input/site_columns.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {
namespace {

/// Empty if it cannot be read, and so holds no decisions of ours.
Table tableAt(Run& run, const QString& uri) {
    QgsProcessingFeedback silent;
    QgsProcessingContext context;
    Run aside(run.algorithm(), {}, context, silent);
    try {
        return readTable(aside, tr("The earlier output"), snapshotOfVector(uri, context));
    } catch (const Error&) {
        return {};
    }
}

bool holdsDecisions(const Table& table) {
    const int column = table.column("decision");
    return std::any_of(table.rows.begin(), table.rows.end(),
                       [&](const Row& row) { return !row.text(column).isEmpty(); });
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

} // namespace

bool isMatched(const Row& row, int originColumn) {
    return row.text(originColumn).compare("matched", Qt::CaseInsensitive) == 0;
}

void DecisionTables::read(const Table& table, const PointReader* reader, int id, int name, Source source) {
    const int column = table.column("decision");
    const int copy = source == Source::Parameter ? -1 : table.column(copyColumn);
    const bool hasOriginals = !run_.snapshot("DECISIONS").uri.isEmpty();
    std::vector<Decision>& decisions = tables_.emplace_back();
    QStringList unknown;
    QStringList corrected;
    forEachRow(run_, table, [&](const Row& row) {
        const std::optional<Verdict> verdict = verdictIn(row.text(column));
        if (verdict == Verdict::Open &&
            (source != Source::Parameter || row.text(table.column("note")).isEmpty()))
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
            std::optional<Decision> decision = Decision::read(cellsOf(table, row), point);
            if (!decision) {
                unknown << rowName(row, id);
                return;
            }
            decision->place = id < 0 ? QString::number(row.number) : idText(row.values.value(id));
            decision->site.name = row.text(name);
            decision->matched = decision->matched && !cells;
            decision->recorded = copied || source == Source::Parameter;
            if (cells)
                corrected << decision->place;
            (copied && hasOriginals ? copies_ : decisions).push_back(*decision);
        }
    });
    if (const auto count = std::count_if(decisions.begin(), decisions.end(), std::mem_fn(&Decision::counts));
        count > 0)
        run_.note(tr("%1: decisions that are obeyed: %2.").arg(table.name, QString::number(count)));
    if (!corrected.isEmpty())
        run_.caution(
            tr("%1: accepted sites whose cells lon and lat were corrected take these, and not their point. "
               "Ids: %2.")
                .arg(table.name, listOf(corrected)));
    if (unknown.isEmpty())
        return;
    const QString rule = tr("%1: a decision must be accepted, rejected or empty, and needs the position or "
                            "the id of its site.")
                             .arg(table.name);
    if (source == Source::ReplacedOutput)
        fail(rule + ' ' +
             tr("Replacing the file would lose these, so correct them first: %1.").arg(listOf(unknown)));
    run_.caution(rule + ' ' + tr("These count as open: %1.").arg(listOf(unknown)));
}

void DecisionTables::readInput(const Table& table, const PointReader& reader, int id, int name) {
    if (holdsDecisions(table))
        read(table, &reader, id, name, Source::Input);
}

// For a table that no parameter describes. How its columns were read is of no interest in the log.
void DecisionTables::readByUsualNames(const Table& table, Source source) {
    QgsProcessingFeedback silent;
    Run aside(run_, silent);
    std::optional<PointReader> reader;
    const bool byIds = table.column(siteIdColumn) >= 0 || table.column(siteUriColumn) >= 0;
    if (holdsDecisions(table) && (!byIds || table.hasGeometry() || findColumn(table, Role::Lon) >= 0))
        reader.emplace(aside, table, Frame::Modern, "DECISIONS_");
    read(table, reader ? &*reader : nullptr, table.column("id"), findColumn(table, Role::Name, Frame::Modern),
         source);
}

void DecisionTables::readReplaced(const QStringList& uris) {
    for (const QString& uri : uris)
        if (const Table table = tableAt(run_, uri); table.column("anc_name") >= 0 && holdsDecisions(table))
            readByUsualNames(table, Source::ReplacedOutput);
}

/// Returns its name for messages.
QString DecisionTables::readParameter() {
    const Snapshot& input = run_.snapshot("DECISIONS");
    if (!input.features && !input.tableFile)
        fail(
            (input.implicit
                 ? tr("The project's layer \"%1\" holds decisions, but its file %2 is missing. Repair the "
                      "layer's source, or remove the layer to go on without them.")
                       .arg(input.layerName, input.uri)
                 : tr("DECISIONS: \"%1\" is neither a file nor a layer of this project. A model that names a "
                      "layer needs its project, as PROJECT_PATH, or else the file.")
                       .arg(input.uri)));
    const QString file = QFileInfo(input.tableFile ? input.uri : input.location.store).fileName();
    // Any table of a study stands for its decisions, unless the user has chosen some of these.
    const bool chosen = input.location.table == study_table::decisions &&
                        (input.selection || !(input.subset + input.filter).isEmpty());
    if (!input.tableFile && !chosen && isStudy(input.location.store)) {
        const GeoPackage study(input.location.store, GeoPackage::Mode::Read);
        readFacts(study);
        add(readDecisions(study));
    } else {
        const Table table = readTable(run_, "DECISIONS");
        table.require("decision", "DECISIONS");
        table.require("id", "DECISIONS");
        readByUsualNames(table, Source::Parameter);
    }
    const QString now = timeNow();
    for (Decision& decision : tables_.back()) {
        decision.recorded = true;
        if (!input.implicit) {
            decision.source = !decision.source.isEmpty() ? decision.source
                              : file.isEmpty()           ? input.layerName
                                                         : file;
            decision.merged = now;
        }
    }
    return QStringLiteral("DECISIONS (%1)").arg(file.isEmpty() ? input.layerName : file);
}

DecisionLog DecisionTables::finish() {
    const QString name = run_.snapshot("DECISIONS").uri.isEmpty() ? QString() : readParameter();
    DecisionLog log(tables_);
    QStringList withdrawn;
    for (const Decision& copy : copies_)
        if (log.on(copy.place, copy.site).verdict == Verdict::Open && !withdrawn.contains(copy.place))
            withdrawn << copy.place;
    if (!withdrawn.isEmpty())
        run_.caution(
            tr("%1 no longer has some decisions that an earlier run copied from it, so they are taken back. "
               "Ids: %2.")
                .arg(name, listOf(withdrawn)));
    return log;
}

} // namespace ptolemy::plugin
