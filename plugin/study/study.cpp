#include "plugin/study/study.h"

#include "plugin/input/companions.h"
#include "plugin/input/nested.h"
#include "plugin/input/points.h"
#include "plugin/input/source.h"
#include "plugin/output/publication.h"
#include "plugin/output/stored_style.h"
#include "plugin/output/vector_file.h"
#include "plugin/styles/candidate_style.h"
#include "plugin/styles/forms.h"

#include <ogrsf_frmts.h>

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// A trigger on each input's table deletes this fact, so that an edit with any program is noticed.
constexpr const char* uneditedFact = "inputs_unedited";
constexpr std::array editingEvents = {"INSERT", "UPDATE", "DELETE"};

const QStringList gazetteerCompanions = {"GAZETTEER_NAMES", "GAZETTEER_LINES", "GAZETTEER_TYPES"};

QString tableOfInput(const QString& name) {
    return "input_" + name.toLower();
}

/// Whether a study remembers the parameter's value. The others say what one run is to do.
bool isSetting(const QgsProcessingParameterDefinition& parameter) {
    return !parameter.isDestination() && parameter.type() != "source" &&
           !QStringList{"KEEP_AS", "COMPARE_WITH", "RESET", "TEMPLATE"}.contains(parameter.name());
}

} // namespace

const QStringList& Study::inputNames() {
    static const QStringList names =
        QStringList{"ANCIENT", "VARIANTS", "MODERN", "LAND", "GAZETTEER"} + gazetteerCompanions;
    return names;
}

Study::Study(Run& run, QString path) : run_(run), path_(std::move(path)) {
    if (QFileInfo(path_).size() > 0)
        open();
    reset(run.text("RESET"));
    takeSettings();
    takeInputs();
    if (!hasInput("ANCIENT") || !(hasInput("MODERN") || hasInput("GAZETTEER")))
        fail((isNew_ ? tr("There is no study \"%1\" yet. To start one, give ANCIENT, and MODERN or GAZETTEER "
                          "or both.")
                     : tr("The study \"%1\" needs ANCIENT, and MODERN or GAZETTEER or both."))
                 .arg(path_));
}

void Study::open() {
    if (!isSqliteFile(path_))
        fail(tr("\"%1\" is no study, and would be lost. Choose a new file name.").arg(path_));
    const GeoPackage file(path_, GeoPackage::Mode::Read);
    facts = readFacts(file);
    settings = readEntries(file, study_table::settings);
    log = DecisionLog(file);
    tables_ = file.tables();
    isNew_ = false;
    // A table that another program has replaced has lost its triggers.
    const auto triggers =
        file.select("SELECT name || '' FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'ptolemy_*'")
            .size();
    inputsChanged_ = !facts.contains(uneditedFact) || triggers != entriesUnder(facts, "input/").size() *
                                                                      static_cast<int>(editingEvents.size());
}

void Study::reset(const QString& list) {
    static const QRegularExpression separators("[ ,;]+");
    for (const QString& name : list.toUpper().split(separators, Qt::SkipEmptyParts)) {
        if (name == "ALL")
            settings.clear();
        else if (inputNames().contains(name))
            dropInput(name);
        else if (settings.remove(name) + facts.remove("file/" + name) == 0 &&
                 run_.definition(name) == nullptr)
            fail(tr("RESET names \"%1\", which is no parameter of a study. Its settings: %2.")
                     .arg(name, listOf(settings.keys())));
    }
}

void Study::takeSettings() {
    for (const QgsProcessingParameterDefinition* parameter : run_.algorithm().parameterDefinitions())
        if (const QVariant value = run_.given(parameter->name()); isSetting(*parameter) && value.isValid())
            settings[parameter->name()] = cellText(value);
    QStringList known;
    QStringList unknown;
    for (auto setting = settings.cbegin(); setting != settings.cend(); ++setting) {
        const QgsProcessingParameterDefinition* parameter = run_.definition(setting.key());
        (parameter != nullptr && isSetting(*parameter) ? known : unknown) << setting.key() + '=' + *setting;
    }
    if (!known.isEmpty())
        run_.note(tr("The study's settings: %1.").arg(known.join(", ")));
    if (!unknown.isEmpty())
        run_.caution(
            tr("The study has settings that this release does not know. They are kept, but not used: %1.")
                .arg(listOf(unknown)));
}

QVariantMap Study::parameters() const {
    QVariantMap parameters;
    for (auto setting = settings.begin(); setting != settings.end(); ++setting)
        if (const auto* parameter = run_.definition(setting.key());
            parameter != nullptr && isSetting(*parameter))
            parameters[setting.key()] = *setting;
    return parameters;
}

void Study::takeInputs() {
    Run::Snapshots given;
    for (const QString& name : inputNames())
        if (!run_.snapshot(name).uri.isEmpty())
            given[name] = run_.snapshot(name);
    Run reading(run_, parameters(), given, 0, 0.05);
    for (const auto& [name, snapshot] : given) {
        if (given.contains("GAZETTEER") && gazetteerCompanions.contains(name))
            continue;
        Table table = readTable(reading, name);
        flattenNestedColumns(table);
        replaceInput(name, table);
        // The further tables of one gazetteer do not suit another.
        for (const QString& companion : name == "GAZETTEER" ? gazetteerCompanions : QStringList())
            if (const std::optional<Table> further = readCompanion(reading, table, companion))
                replaceInput(companion, *further);
            else
                dropInput(companion);
        reading.progress(static_cast<double>(newInputs_.size()) / static_cast<double>(inputNames().size()));
    }
    run_.inputs.insert(run_.inputs.end(), reading.inputs.begin(), reading.inputs.end());
    run_.confinements = reading.confinements;
}

void Study::replaceInput(const QString& name, const Table& table) {
    facts["input/" + name] = (newInputs_[name] = StoredInput::of(table)).description;
    read_.erase(name);
    inputsChanged_ = true;
}

void Study::dropInput(const QString& name) {
    inputsChanged_ = facts.remove("input/" + name) > 0 || inputsChanged_;
    for (const QString& companion : name == "GAZETTEER" ? gazetteerCompanions : QStringList())
        dropInput(companion);
}

Run::Snapshots Study::inputs(const QStringList& names) {
    Run::Snapshots snapshots;
    for (const QString& name : names) {
        if (!hasInput(name))
            continue;
        if (!read_.contains(name))
            read_[name] = snapshotOf(
                newInputs_.contains(name)
                    ? newInputs_[name].restored()
                    : StoredInput{GeoPackage(path_, GeoPackage::Mode::Read).read(tableOfInput(name)),
                                  facts["input/" + name]}
                          .restored());
        snapshots[name] = read_[name];
    }
    if (const QString crs = settings.value("MODERN_CRS"); !crs.isEmpty())
        snapshots["MODERN_CRS"] = {.uri = crs, .crs = QgsCoordinateReferenceSystem(crs)};
    return snapshots;
}

std::optional<StoredTable> Study::earlier(const QString& table) const {
    return tables_.contains(table) ? std::optional(GeoPackage(path_, GeoPackage::Mode::Read).read(table))
                                   : std::nullopt;
}

void Study::put(const QString& table, const Layer& layer) {
    checkFinite(table, layer);
    layers_.emplace_back(table, layer).second.style = withFieldsDescribed(layer.style);
    written_[table] = !tables_.contains(table);
}

void Study::saveInputs(GeoPackage& file) const {
    for (const QString& name : inputNames()) {
        const QString table = tableOfInput(name);
        if (!hasInput(name) || newInputs_.contains(name))
            file.remove(table);
        if (!hasInput(name))
            continue;
        if (newInputs_.contains(name))
            file.write(table, newInputs_.at(name).rows);
        for (const char* event : editingEvents)
            file.execute(QStringLiteral("CREATE TRIGGER IF NOT EXISTS ptolemy_%1_%2 AFTER %2 ON %1 BEGIN "
                                        "DELETE FROM %3 WHERE name = '%4'; END")
                             .arg(table, event, study_table::facts, uneditedFact));
    }
}

void Study::save(const QString& file) {
    GeoPackage study(file, isNew_ ? GeoPackage::Mode::Create : GeoPackage::Mode::Update);
    study.change([&] {
        for (const auto& [table, layer] : layers_) {
            run_.throwIfCancelled();
            storeStyle(study.dataset(), study.write(table, storedFrom(layer)), layer);
        }
        log.save(study);
        if (isNew_) {
            Layer decisions{WkbType::Point, wgs84(), withFieldsDescribed(decisionStyle())};
            decisions.fields = tableFrom(study.read(study_table::decisions), {}).fields;
            storeStyle(study.dataset(), *study.dataset().GetLayerByName(study_table::decisions), decisions);
        }
        // An input that was edited during this run is not the one that it read.
        const bool edited = !isNew_ && !inputsChanged_ && !readFacts(study).contains(uneditedFact);
        facts[uneditedFact] = "1";
        if (edited)
            facts.remove(uneditedFact);
        facts["format"] = QString::number(studyFormat);
        facts["written_by"] = QStringLiteral(PTOLEMY_VERSION);
        facts["last_run"] = timeNow();
        facts["decisions_used"] = log.fingerprint();
        writeEntries(study, study_table::facts, facts);
        writeEntries(study, study_table::settings, settings);
        writeStoredFiles(study, files);
        saveInputs(study);
        run_.throwIfCancelled();
    });
}

} // namespace ptolemy::plugin
