#include "plugin/app/study/study_inputs.h"

#include "core/base/parallel.h"
#include "plugin/records/decision.h"
#include "plugin/store/originals.h"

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

QStringList StudyInputs::labels() const {
    QStringList labels;
    for (const QString name : {"ANCIENT", "MODERN", "GAZETTEER"})
        labels << QJsonDocument::fromJson(facts_.value("input/" + name).toUtf8())["label"].toString();
    return labels;
}

Table StudyInputs::copyOf(const QString& name) const {
    return GeoPackage(path_, GeoPackage::Mode::Read).read(tableOfInput(name));
}

Tables StudyInputs::tables(const QString& only) {
    return [this, only](const QString& name) -> std::optional<Table> {
        if (!has(name) || (!only.isEmpty() && name != only))
            return std::nullopt;
        Table table = fresh_.contains(name) ? fresh_[name].restored()
                                            : StoredInput{copyOf(name), facts_["input/" + name]}.restored();
        // These are read only once, and their memory then serves the matching.
        if (draft_.valid() && name.startsWith("GAZETTEER"))
            fresh_.erase(name);
        return table;
    };
}

void StudyInputs::forget(const QString& name) {
    for (const QString& own :
         QStringList{name} + (name == "GAZETTEER" ? gazetteerCompanions : QStringList())) {
        changed_ = facts_.remove("input/" + own) > 0 || changed_;
        originals_.remove(own);
    }
}

void StudyInputs::checkUnedited(const QString& name, const Table& successor) const {
    if (!has(name))
        return;
    const Table copy = copyOf(name);
    // A run empties these cells when it has taken their decisions.
    const int decision = name == "MODERN" ? copy.find("decision") : -1;
    const bool decided = std::any_of(copy.rows.begin(), copy.rows.end(), [&](const Row& row) {
        return verdictIn(row.text(decision)).value_or(Verdict::Open) != Verdict::Open;
    });
    if (decided || !(Originals(originals_.value(name)).areIn(copy) || Originals(successor).areIn(copy)))
        fail((originals_.contains(name)
                  ? tr("%1: you have edited the study's table %2, and the new input would replace it.")
                  : tr("%1: the new input differs from the study's table %2, which you may have edited."))
                 .arg(name, tableOfInput(name)) +
             ' ' +
             tr("Leave that input empty to go on with the table, or write %1 under Forget (RESET) to give it "
                "up.")
                 .arg(name));
}

void StudyInputs::takeFrom(Log& log, const Tables& given) {
    for (const QString& name : names()) {
        if (std::optional<Table> table = given(name)) {
            StoredInput input = StoredInput::of(std::move(*table));
            checkUnedited(name, input.rows);
            freshOriginals_[name] = inBackground([rows = input.rows] { return Originals(rows).bytes(); });
            facts_["input/" + name] = (fresh_[name] = std::move(input)).description;
            changed_ = true;
        } else if (isFresh("GAZETTEER") && gazetteerCompanions.contains(name)) {
            // The further tables of one gazetteer do not suit another.
            if (originals_.contains(name))
                checkUnedited(name, {});
            forget(name);
        }
        log.progress(static_cast<double>(fresh_.size()) / static_cast<double>(names().size()));
    }
}

void StudyInputs::renumber(const QString& name, int column,
                           const std::function<QString(const QString&)>& idOf) {
    if (!fresh_.contains(name))
        fresh_[name] = {copyOf(name), facts_["input/" + name]};
    Table& table = fresh_[name].rows;
    const bool unedited = isFresh(name) || Originals(originals_.value(name)).areIn(table);
    table.columns[column] = {table.heading(column)};
    for (Row& row : table.rows)
        if (const QString id = idText(row.values[column]); !id.isEmpty())
            row.values[column] = idOf(id);
    if (isFresh(name))
        freshOriginals_[name] = inBackground([table] { return Originals(table).bytes(); });
    else if (unedited)
        originals_[name] = Originals(table).bytes();
    changed_ = true;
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
    for (const QString& name : names()) {
        const QString table = tableOfInput(name);
        if (!has(name) || fresh_.contains(name))
            file.remove(table);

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
