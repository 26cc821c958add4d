#include "plugin/study/study.h"

#include "core/base/parallel.h"
#include "plugin/files/study/migration.h"
#include "plugin/files/study/user_columns.h"
#include "plugin/input/points.h"
#include "plugin/output/stored_style.h"
#include "plugin/output/vector_file.h"
#include "plugin/styles/candidate_style.h"
#include "plugin/styles/forms.h"

#include <ogrsf_frmts.h>

#include <QRegularExpression>

namespace ptolemy::plugin {

bool isSetting(const QgsProcessingParameterDefinition& parameter) {
    return !parameter.isDestination() && parameter.type() != "source" &&
           !QStringList{"KEEP_AS", "COMPARE_WITH", "RESET", "TEMPLATE"}.contains(parameter.name());
}

Study::Study(Run& run, QString path)
    : run_(run), path_(std::move(path)), isNew_(QFileInfo(path_).size() == 0) {
    std::optional<GeoPackage> file;
    if (!isNew_) {
        if (!isSqliteFile(path_))
            fail(tr("\"%1\" is no study, and would be lost. Choose a new file name.").arg(path_));
        facts = readFacts(file.emplace(path_, GeoPackage::Mode::Read));
        settings = readEntries(*file, study_table::settings);
        log = readLog(*file);
        sampled = memoEntriesIn(readContents(*file, study_table::memo).value(PTOLEMY_VERSION));
        tables_ = file->tables();
    }
    inputs = std::make_unique<StudyInputs>(facts, file ? &*file : nullptr);
    reset(run.text("RESET"));
    takeSettings();
}

void Study::reset(const QString& list) {
    static const QRegularExpression separators("[ ,;]+");
    for (const QString& name : list.toUpper().split(separators, Qt::SkipEmptyParts)) {
        if (name == "ALL")
            settings.clear();
        else if (StudyInputs::names().contains(name))
            inputs->forget(name);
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
    for (const QString& name : StudyInputs::names())
        if (!run_.snapshot(name).uri.isEmpty())
            given[name] = run_.snapshot(name);
    Run reading(run_, parameters(), given, 0, 0.05);
    inputs->takeFrom(reading);
    run_.inputs.insert(run_.inputs.end(), reading.inputs.begin(), reading.inputs.end());
    run_.confinements = reading.confinements;
    if (!inputs->has("ANCIENT") || !(inputs->has("MODERN") || inputs->has("GAZETTEER")))
        fail((isNew_ ? tr("There is no study \"%1\" yet. To start one, give ANCIENT, and MODERN or GAZETTEER "
                          "or both.")
                     : tr("The study \"%1\" needs ANCIENT, and MODERN or GAZETTEER or both."))
                 .arg(path_));
    if (isNew_)
        inputs->beginDraft(draft);
}

Run::Snapshots Study::snapshots(const QStringList& names) {
    Run::Snapshots found = inputs->snapshots(names);
    if (const QString crs = settings.value("MODERN_CRS"); !crs.isEmpty())
        found["MODERN_CRS"] = {.uri = crs, .crs = QgsCoordinateReferenceSystem(crs)};
    return found;
}

std::optional<StoredTable> Study::earlier(const QString& table) const {
    return tables_.contains(table) ? std::optional(GeoPackage(path_, GeoPackage::Mode::Read).read(table))
                                   : std::nullopt;
}

void Study::put(const QString& table, const Layer& layer) {
    checkFinite(table, layer);
    layers_.push_back({table, storedFrom(layer),
                       qmlOf({layer.wkbType, layer.crs, withFieldsDescribed(layer.style), layer.fields})});
    written_[table] = !tables_.contains(table);
}

void Study::saveLayer(GeoPackage& file, ReadyLayer& layer) {
    auto& [table, stored, qml] = layer;
    if (const QStringList gone = keepUserColumns(file, facts, table, stored); !gone.isEmpty())
        run_.caution(tr("Some rows of \"%1\" are gone, in which you had filled columns of your own. Your "
                        "values wait in the "
                        "study's table %2 until they return. Rows: %3.")
                         .arg(table, study_table::setAside, listOf(gone)));
    if (file.has(table))
        file.retireRows(table);
    storeStyle(file.dataset(), file.write(table, stored), qml, UsersStyle::StaysTheDefault);
}

void Study::saveMatching(GeoPackage& file) const {
    if (matches)
        saveMatches(file, *matches);
    if (sites)
        saveSites(file, *sites);
}

void Study::saveMatchingAhead() {
    if (!isNew_)
        return;
    inputs->awaitDraft();
    drafting_ = inBackground([this] {
        GeoPackage file(draft, GeoPackage::Mode::Update);
        file.change([&] { saveMatching(file); });
    });
}

void Study::save() {
    inputs->awaitDraft();
    const bool matchingSaved = drafting_.valid();
    if (matchingSaved)
        drafting_.get();
    GeoPackage study(isNew_ ? draft : path_, GeoPackage::Mode::Update);
    study.change([&] {
        if (!isNew_) {
            migrate(study);
            migrateFacts(facts);
        }
        // The file is held whole until the end, so what has been written gives up its memory.
        for (ReadyLayer& layer : layers_) {
            run_.throwIfCancelled();
            saveLayer(study, layer);
            layer = {};
        }
        saveDecisions(study, log);
        if (isNew_) {
            Layer decisions{WkbType::Point, wgs84(), withFieldsDescribed(decisionStyle())};
            decisions.fields = tableFrom(study.read(study_table::decisions), {}).fields;
            storeStyle(study.dataset(), *study.dataset().GetLayerByName(study_table::decisions),
                       qmlOf(decisions));
        }
        savePlaceRecords(study, places);
        if (!matchingSaved)
            saveMatching(study);
        sites.reset();
        if (!inputs->has("GAZETTEER"))
            study.remove(study_table::sites);
        if (isNew_) // The triggers of the inputs need the table.
            writeEntries(study, study_table::facts, facts);
        inputs->save(study);
        facts["format"] = QString::number(studyFormat);
        facts["written_by"] = QStringLiteral(PTOLEMY_VERSION);
        facts["last_run"] = timeNow();
        facts["decisions_used"] = log.fingerprint();
        writeEntries(study, study_table::facts, facts);
        writeEntries(study, study_table::settings, settings);
        writeContents(study, study_table::files, files);
        writeContents(study, study_table::memo, {{PTOLEMY_VERSION, bytesOf(sampled)}});
        run_.throwIfCancelled();
    });
}

} // namespace ptolemy::plugin
