#include "plugin/input/decisions.h"

#include "core/base/format.h"
#include "core/identification/suggest.h"
#include "plugin/input/points.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {
namespace {

std::optional<Decision> decisionIn(const QString& cell) {
    const QString word = cell.toLower();
    if (word == "accepted" || word == "accept")
        return Decision::Accepted;
    if (word == "rejected" || word == "reject")
        return Decision::Rejected;
    return word.isEmpty() || word == "open" ? std::optional(Decision::Open) : std::nullopt;
}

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
void readByUsualNames(Decisions& decisions, Run& run, const Table& table) {
    if (!holdsDecisions(table))
        return;
    QgsProcessingFeedback silent;
    Run aside(run, silent);
    decisions.read(run, table, PointReader(aside, table, Frame::Modern, "DECISIONS_"),
                   findColumn(table, Role::Id), findColumn(table, Role::Name, Frame::Modern));
}

} // namespace

std::string wordFor(Decision decision) {
    return decision == Decision::Accepted ? "accepted" : decision == Decision::Rejected ? "rejected" : "";
}

bool sameSite(ModernPoint a, ModernPoint b) {
    return isAmong(a, {b});
}

bool isMatched(const Row& row, int originColumn) {
    return row.text(originColumn).compare("matched", Qt::CaseInsensitive) == 0;
}

void Decisions::add(const QString& id, const Ruling& ruling) {
    std::vector<Ruling>& own = rulings_[id];
    std::erase_if(own, [&](const Ruling& other) { return sameSite(other.position, ruling.position); });
    own.push_back(ruling);
}

void Decisions::read(Run& run, const Table& table, const PointReader& reader, int id, int name) {
    if (!holdsDecisions(table))
        return;
    const int column = table.column("decision");
    const int place = table.column("anc_name");
    const int origin = table.column("origin");
    QSet<QString> accepted;
    QStringList unknown;
    int count = 0;
    forEachRow(run, table, [&](const Row& row) {
        const std::optional<Decision> decision = decisionIn(row.text(column));
        if (!decision)
            unknown << rowName(row, id);
        if (!decision || decision == Decision::Open)
            return;
        const QString key = id < 0 ? QString::number(row.number) : idText(row.values.value(id));
        if (decision == Decision::Accepted && !accepted.contains(key)) {
            accepted << key;
            std::erase_if(rulings_[key],
                          [](const Ruling& other) { return other.decision == Decision::Accepted; });
        }
        for (const QgsPoint& point : reader.read(row))
            add(key,
                {{point.x(), point.y()}, row.text(name), *decision, isMatched(row, origin), row.text(place)});
        ++count;
    });
    run.note(tr("%1: %2 decisions are obeyed.").arg(table.name, QString::number(count)));
    if (!unknown.isEmpty())
        run.caution(tr("%1: a decision must be accepted, rejected or empty. These count as open: %2.")
                        .arg(table.name, listOf(unknown)));
}

void Decisions::readReplaced(Run& run, const QStringList& uris) {
    for (const QString& uri : uris)
        if (const Table table = tableAt(run, uri); table.column("anc_name") >= 0)
            readByUsualNames(*this, run, table);
}

void Decisions::readParameter(Run& run) {
    if (run.snapshot("DECISIONS").uri.isEmpty())
        return;
    const Table table = readTable(run, "DECISIONS");
    table.require("decision", "DECISIONS");
    table.require("id", "DECISIONS");
    readByUsualNames(*this, run, table);
}

void Decisions::keepFor(Run& run, const QMap<QString, QString>& namesById) {
    QStringList foreign;
    for (auto entry = rulings_.begin(); entry != rulings_.end(); ++entry) {
        const QString name = namesById.value(entry.key());
        if (!name.isEmpty() && std::erase_if(*entry, [&](const Ruling& r) {
                                   return !r.place.isEmpty() && r.place != name && r.place != entry.key();
                               }) > 0)
            foreign << entry.key();
    }
    if (!foreign.isEmpty())
        run.caution(tr("Decisions whose anc_name is not the name of the place with their id are not used. "
                       "Correct or empty that cell. Ids: %1.")
                        .arg(listOf(foreign)));
}

std::vector<Ruling> Decisions::of(const QString& id, Decision decision) const {
    std::vector<Ruling> found = rulings_.value(id);
    std::erase_if(found, [&](const Ruling& ruling) { return ruling.decision != decision; });
    return found;
}

Decision Decisions::on(const QString& id, ModernPoint position) const {
    for (const Ruling& ruling : rulings_.value(id))
        if (sameSite(ruling.position, position))
            return ruling.decision;
    return Decision::Open;
}

QString cellOfRejections(const std::vector<Ruling>& rejected) {
    QStringList items;
    for (const Ruling& ruling : rejected)
        items << (qs(concat(fixed(ruling.position.lon, 5), ' ', fixed(ruling.position.lat, 5), ' ')) +
                  QString(ruling.name).replace('|', '/'))
                     .trimmed();
    return items.join(" | ");
}

std::vector<Ruling> rejectionsIn(const QString& cell) {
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
