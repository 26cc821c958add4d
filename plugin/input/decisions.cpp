#include "plugin/input/decisions.h"

#include "core/base/format.h"
#include "core/text/angle.h"
#include "plugin/files/tables/contents.h"
#include "plugin/input/points.h"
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

/// For a table that no parameter describes. How its columns were read is of no interest in the log.
void readByUsualNames(Decisions& decisions, Run& run, const Table& table, Decisions::Source source) {
    if (!holdsDecisions(table))
        return;
    QgsProcessingFeedback silent;
    Run aside(run, silent);
    decisions.read(run, table, PointReader(aside, table, Frame::Modern, "DECISIONS_"),
                   findColumn(table, Role::Id), findColumn(table, Role::Name, Frame::Modern), source);
}

/// Our outputs have each site twice, as a point and in the cells lon and lat, and a user may correct either.
/// Returns the cells' position if it is they that were corrected. Throws Error if that cannot be told.
std::optional<ModernPoint> correctedCells(const Table& table, const Row& row, ModernPoint point) {
    const PerAxis<int> columns{table.column("lon"), table.column("lat")};
    if (table.column("anc_name") < 0 || row.text(columns.lon).isEmpty() || row.text(columns.lat).isEmpty())
        return std::nullopt;
    const ModernPoint cells{parseAngle(row.text(columns.lon).toStdString()),
                            parseAngle(row.text(columns.lat).toStdString())};
    if (sameSite(cells, point))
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
    const std::vector<Ruling> proposed = sitesIn(row.text(table.column("proposed")));
    const auto untouched = [&](ModernPoint site) {
        return proposed.empty() ? recurs(site, Axis::Lon) && recurs(site, Axis::Lat)
                                : sameSite(site, proposed.front().position);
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

bool bearsName(const Row& row, const QString& name) {
    const auto folded = [](const QString& text) { return withoutMarks(text).toLower(); };
    const QString wanted = folded(name);
    for (int column = 0; column < row.values.size(); ++column)
        if (const QString cell = folded(row.text(column));
            cell == wanted || splitTransliteration(cell).contains(wanted))
            return true;
    return false;
}

} // namespace

bool isMatched(const Row& row, int originColumn) {
    return row.text(originColumn).compare("matched", Qt::CaseInsensitive) == 0;
}

void Decisions::add(const QString& id, const Ruling& ruling) {
    std::vector<Ruling>& own = rulings_[id];
    std::erase_if(own, [&](const Ruling& other) { return sameSite(other.position, ruling.position); });
    own.push_back(ruling);
}

void Decisions::read(Run& run, const Table& table, const PointReader& reader, int id, int name,
                     Source source) {
    if (!holdsDecisions(table))
        return;
    const int column = table.column("decision");
    const int place = table.column("anc_name");
    const int origin = table.column("origin");
    const int copy = source == Source::Parameter ? -1 : table.column(copyColumn);
    const int note = table.column("note");
    const int time = table.column("time");
    const bool hasOriginals = !run.snapshot("DECISIONS").uri.isEmpty();
    QSet<QString> accepted;
    QStringList unknown;
    QStringList corrected;
    int count = 0;
    forEachRow(run, table, [&](const Row& row) {
        const std::optional<Decision> decision = decisionIn(row.text(column));
        if (decision == Decision::Open)
            return;
        const std::vector<QgsPoint> points = reader.read(row);
        if (!decision || points.empty()) {
            unknown << rowName(row, id);
            return;
        }
        const QString key = id < 0 ? QString::number(row.number) : idText(row.values.value(id));
        const ModernPoint first{points.front().x(), points.front().y()};
        const std::optional<ModernPoint> cells = decision == Decision::Accepted && reader.usesGeometry()
                                                     ? correctedCells(table, row, first)
                                                     : std::nullopt;
        const bool copied = !cells && decisionIn(row.text(copy)) == decision;
        if (copied && hasOriginals) {
            copies_.emplace_back(key, first);
            return;
        }
        if (decision == Decision::Accepted && !accepted.contains(key)) {
            accepted << key;
            std::erase_if(rulings_[key],
                          [](const Ruling& other) { return other.decision == Decision::Accepted; });
        }
        if (cells)
            corrected << key;
        for (const QgsPoint& point : points)
            add(key, {cells.value_or(ModernPoint{point.x(), point.y()}), row.text(name), *decision,
                      !cells && isMatched(row, origin), row.text(place),
                      copied || source == Source::Parameter, row.text(note), row.text(time)});
        ++count;
    });
    if (count > 0)
        run.note(tr("%1: decisions that are obeyed: %2.").arg(table.name, QString::number(count)));
    if (!corrected.isEmpty())
        run.caution(
            tr("%1: accepted sites whose cells lon and lat were corrected take these, and not their point. "
               "Ids: %2.")
                .arg(table.name, listOf(corrected)));
    if (unknown.isEmpty())
        return;
    const QString rule =
        tr("%1: a decision must be accepted, rejected or empty, and needs the position of its site.")
            .arg(table.name);
    if (source == Source::ReplacedOutput)
        fail(rule + ' ' +
             tr("Replacing the file would lose these, so correct them first: %1.").arg(listOf(unknown)));
    run.caution(rule + ' ' + tr("These count as open: %1.").arg(listOf(unknown)));
}

void Decisions::readReplaced(Run& run, const QStringList& uris) {
    for (const QString& uri : uris)
        if (const Table table = tableAt(run, uri); table.column("anc_name") >= 0)
            readByUsualNames(*this, run, table, Source::ReplacedOutput);
}

void Decisions::readParameter(Run& run) {
    const Snapshot& input = run.snapshot("DECISIONS");
    if (input.uri.isEmpty())
        return;
    if (!input.features && !input.tableFile)
        fail(
            (input.implicit
                 ? tr("The project's layer \"%1\" holds decisions, but its file %2 is missing. Repair the "
                      "layer's source, or remove the layer to go on without them.")
                       .arg(input.layerName, input.uri)
                 : tr("DECISIONS: \"%1\" is neither a file nor a layer of this project. A model that names a "
                      "layer needs its project, as PROJECT_PATH, or else the file.")
                       .arg(input.uri)));
    const Table table = readTable(run, "DECISIONS");
    table.require("decision", "DECISIONS");
    table.require("id", "DECISIONS");
    readByUsualNames(*this, run, table, Source::Parameter);
    QStringList withdrawn;
    for (const auto& [id, position] : copies_)
        if (on(id, position) == Decision::Open)
            withdrawn << id;
    withdrawn.removeDuplicates();
    if (!withdrawn.isEmpty())
        run.caution(tr("%1 no longer has some decisions that an earlier run copied from it, so they are "
                       "taken back. Ids: %2.")
                        .arg(table.name, listOf(withdrawn)));
}

void Decisions::keepFor(Run& run, const QMap<QString, const Row*>& namedRows) {
    QStringList foreign;
    for (auto entry = rulings_.begin(); entry != rulings_.end(); ++entry) {
        const Row* row = namedRows.value(entry.key());
        const auto kept = std::stable_partition(entry->begin(), entry->end(), [&](const Ruling& r) {
            return row == nullptr || r.place.isEmpty() || r.place == entry.key() || bearsName(*row, r.place);
        });
        if (kept != entry->end())
            foreign << entry.key();
        std::for_each(kept, entry->end(), [&](const Ruling& r) { setAside_.emplace_back(entry.key(), r); });
        entry->erase(kept, entry->end());
    }
    if (!foreign.isEmpty())
        run.caution(
            tr("Decisions whose anc_name is not the name of the place with their id are kept, but not used. "
               "Correct or empty that cell. Ids: %1.")
                .arg(listOf(foreign)));
}

std::vector<Ruling> Decisions::of(const QString& id, Decision decision) const {
    std::vector<Ruling> found = rulings_.value(id);
    std::erase_if(found, [&](const Ruling& ruling) { return ruling.decision != decision; });
    return found;
}

Ruling Decisions::rulingOn(const QString& id, ModernPoint position) const {
    for (const Ruling& ruling : rulings_.value(id))
        if (sameSite(ruling.position, position))
            return ruling;
    return {position, {}};
}

QString cellOfSites(const std::vector<Ruling>& rejected) {
    QStringList items;
    for (const Ruling& ruling : rejected)
        items << (qs(concat(fixed(ruling.position.lon, 5), ' ', fixed(ruling.position.lat, 5), ' ')) +
                  QString(ruling.name).replace('|', '/'))
                     .trimmed();
    return items.join(" | ");
}

std::vector<Ruling> sitesIn(const QString& cell) {
    std::vector<Ruling> rejected;
    for (const QString& item : cell.split(" | ", Qt::SkipEmptyParts)) {
        bool lon = false;
        bool lat = false;
        const ModernPoint position{item.section(' ', 0, 0).toDouble(&lon),
                                   item.section(' ', 1, 1).toDouble(&lat)};
        if (lon && lat && largest(plain(position)) <= 360)
            rejected.push_back({position, item.section(' ', 2), Decision::Rejected});
    }
    return rejected;
}

} // namespace ptolemy::plugin
