#include "plugin/study/study_inputs.h"

#include "core/base/parallel.h"
#include "plugin/files/study/corrections.h"
#include "plugin/input/companions.h"
#include "plugin/input/nested.h"
#include "plugin/input/source.h"

#include <QJsonDocument>

namespace ptolemy::plugin {
namespace {

/// A trigger on each input's table counts this fact up.
constexpr const char* revisionFact = "input_revision";
constexpr std::array editingEvents = {"INSERT", "UPDATE", "DELETE"};

const QStringList gazetteerCompanions = {"GAZETTEER_NAMES", "GAZETTEER_LINES", "GAZETTEER_TYPES"};

QString tableOfInput(const QString& name) {
    return "input_" + name.toLower();
}

} // namespace

const QStringList& StudyInputs::names() {
    static const QStringList all =
        QStringList{"ANCIENT", "VARIANTS", "MODERN", "LAND", "GAZETTEER"} + gazetteerCompanions;
    return all;
}

StudyInputs::StudyInputs(Entries& facts, const GeoPackage* file)
    : facts_(facts), revisionRead_(facts.value(revisionFact).toInt()) {
    if (file == nullptr)
        return;
    path_ = file->path();
    originals_ = readContents(*file, study_table::originals);
    // A table that another program has replaced has lost its triggers.
    changed_ =
        !facts.contains(revisionFact) ||
        file->select("SELECT name || '' FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'ptolemy_*'")
                .size() != entriesUnder(facts, "input/").size() * std::ssize(editingEvents);
}

QString StudyInputs::labelOf(const Entries& facts, const QString& name) {
    return QJsonDocument::fromJson(facts.value("input/" + name).toUtf8())["label"].toString();
}

StoredTable StudyInputs::copyOf(const QString& name) const {
    return GeoPackage(path_, GeoPackage::Mode::Read).read(tableOfInput(name));
}

Run::Snapshots StudyInputs::snapshots(const QStringList& wanted) {
    Run::Snapshots found;
    for (const QString& name : wanted) {
        if (!has(name))
            continue;
        if (!read_.contains(name))
            read_[name] = snapshotOf(fresh_.contains(name)
                                         ? fresh_[name].restored()
                                         : StoredInput{copyOf(name), facts_["input/" + name]}.restored());
        found[name] = read_[name];
        // These are read only once, and their memory then serves the matching.
        if (name == "GAZETTEER" || gazetteerCompanions.contains(name)) {
            read_.erase(name);
            if (draft_.valid())
                fresh_.erase(name);
        }
    }
    return found;
}

void StudyInputs::forget(const QString& name) {
    for (const QString& own :
         QStringList{name} + (name == "GAZETTEER" ? gazetteerCompanions : QStringList())) {
        changed_ = facts_.remove("input/" + own) > 0 || changed_;
        originals_.remove(own);
    }
}

void StudyInputs::takeFrom(Run& run) {
    const auto isGiven = [&](const QString& name) { return !run.snapshot(name).uri.isEmpty(); };
    for (const QString& name : names()) {
        if (!isGiven(name) || (isGiven("GAZETTEER") && gazetteerCompanions.contains(name)))
            continue;
        Table table = readTable(run, name);
        flattenNestedColumns(table);
        replace(run, name, StoredInput::of(table));
        // The further tables of one gazetteer do not suit another.
        for (const QString& companion : name == "GAZETTEER" ? gazetteerCompanions : QStringList())
            if (const std::optional<Table> further = readCompanion(run, table, companion)) {
                replace(run, companion, StoredInput::of(*further));
            } else if (has(companion)) {
                StoredTable nothing;
                if (const Originals originals(originals_.value(companion)); originals.known()) {
                    if (const StoredTable copy = copyOf(companion);
                        !originals.carry(copy, nothing).clashes.empty() || !nothing.rows.empty())
                        fail(tr("The new gazetteer comes without %1, so your corrections in the study's "
                                "table %2 would be "
                                "lost. Give that table too, or write %1 under Forget (RESET).")
                                 .arg(companion, tableOfInput(companion)));
                }
                forget(companion);
            }
        run.progress(static_cast<double>(fresh_.size()) / static_cast<double>(names().size()));
    }
}

void StudyInputs::replace(Run& run, const QString& name, StoredInput input) {
    const QString table = tableOfInput(name);
    const Originals earlier(originals_.value(name));
    freshOriginals_[name] = inBackground([rows = input.rows] { return Originals(rows).bytes(); });
    const StoredTable copy = has(name) ? copyOf(name) : StoredTable();
    if (earlier.known()) {
        const Originals::Carried carried = earlier.carry(copy, input.rows);
        QStringList clashes;
        for (const StoredTable::Row* row : carried.clashes)
            clashes << QStringLiteral("%1 (%2)").arg(
                QString::number(row->number), cellText(row->values.value(std::max(0, copy.column("id")))));
        if (!clashes.isEmpty())
            fail(tr("%1: you have corrected rows of the study's table %2 that the new input has otherwise or "
                    "not at all, so "
                    "your corrections would be lost. Make them in the new input too, or write %1 under "
                    "Forget (RESET) to "
                    "give them up. Their feature ids: %3.")
                     .arg(name, table, listOf(clashes)));
        if (carried.count > 0)
            run.note(tr("%1: your changes to the study's table %2 are kept in the new copy. Rows: %3.")
                         .arg(name, table, QString::number(carried.count)));
    } else if (StoredTable lacking = rowsNotIn(copy, input.rows); !lacking.rows.empty()) {
        // A study of format 1 cannot tell a correction from a difference between the two files.
        run.caution(tr("%1: the new input lacks %2 rows of the study's earlier copy. In case you had "
                       "corrected them, they are "
                       "kept in the table replaced_%3.")
                        .arg(name, QString::number(lacking.rows.size()), table));
        replacedRows_["replaced_" + table] = std::move(lacking);
    }
    facts_["input/" + name] = (fresh_[name] = std::move(input)).description;
    read_.erase(name);
    changed_ = true;
}

void StudyInputs::clearDecisions(int column, const QStringList& rows) {
    decidedCells_ = {column, rows};
}

void StudyInputs::beginDraft(const QString& path) {
    draft_ = inBackground([path, inputs = fresh_] {
        GeoPackage file(path, GeoPackage::Mode::Create);
        for (const auto& input : inputs)
            file.change([&] { file.write(tableOfInput(input.first), input.second.rows); });
    });
}

void StudyInputs::awaitDraft() {
    if (draft_.valid())
        draft_.get();
}

void StudyInputs::save(GeoPackage& file) {
    if (draft_.valid()) {
        fresh_.clear();
        for (const QString& name : names())
            file.listLast(tableOfInput(name));
    }
    const int editsMeanwhile =
        path_.isEmpty() ? 0
                        : readEntries(file, study_table::facts).value(revisionFact).toInt() - revisionRead_;
    if (editsMeanwhile != 0 && !fresh_.empty())
        fail(tr("An input of \"%1\" was edited while this run was replacing inputs. Nothing was written, so "
                "run it again.")
                 .arg(path_));
    for (const auto& [table, rows] : replacedRows_)
        file.write(table, rows);
    for (const QString& name : names()) {
        const QString table = tableOfInput(name);
        if (!has(name) || fresh_.contains(name))
            file.remove(table);
        read_.erase(name);
        // The memory of the rows then serves the file, which is held whole until the end.
        if (fresh_.contains(name))
            file.write(table, std::exchange(fresh_.at(name).rows, {}));
        for (const char* event : editingEvents)
            if (has(name))
                file.execute(QStringLiteral("CREATE TRIGGER IF NOT EXISTS ptolemy_%1_%2 AFTER %2 ON %1 BEGIN "
                                            "UPDATE %3 SET value = value + 1 WHERE name = '%4'; END")
                                 .arg(table, event, study_table::facts, revisionFact));
    }
    if (const auto& [column, rows] = decidedCells_; !rows.isEmpty() && editsMeanwhile == 0)
        file.execute(QStringLiteral("UPDATE %1 SET %2 = NULL WHERE rowid IN (%3)")
                         .arg(tableOfInput("MODERN"),
                              sqlName(file.columnsOf(tableOfInput("MODERN")).at(column).name),
                              rows.join(',')));
    for (auto& [name, digests] : freshOriginals_)
        originals_[name] = digests.get();
    if (changed_)
        writeContents(file, study_table::originals, originals_);
    facts_[revisionFact] = QString::number(revision() + editsMeanwhile);
}

} // namespace ptolemy::plugin
