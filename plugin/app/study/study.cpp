#include "plugin/app/study/study.h"

#include "core/base/parallel.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/gazetteer.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/output/stored_style.h"
#include "plugin/qgis/output/vector_file.h"
#include "plugin/qgis/styles/candidate_style.h"
#include "plugin/qgis/styles/forms.h"
#include "plugin/store/migration.h"
#include "plugin/store/stored_memo.h"
#include "plugin/store/stored_records.h"
#include "plugin/store/user_columns.h"

#include <ogrsf_frmts.h>

#include <QRegularExpression>

namespace ptolemy::plugin {

bool isSetting(const QgsProcessingParameterDefinition& parameter) {
    return !parameter.isDestination() && parameter.type() != "source" &&
           !parameter.name().endsWith("ENCODING") &&
           !QStringList{"KEEP_AS", "COMPARE_WITH", "RESET", "TEMPLATE", "PROVINCES"}.contains(
               parameter.name());
}

Study::Study(QString path, QgsProcessingContext& context)
    : path_(std::move(path)), definitions_(makeAlgorithm(defineStudy)), context_(context),
      isNew_(QFileInfo(path_).size() == 0) {
    std::optional<GeoPackage> file;
    if (!isNew_) {
        if (!isSqliteFile(path_))
            fail(tr("\"%1\" is no study, and would be lost. Choose a new file name.").arg(path_));
        facts = presentFacts(file.emplace(path_, GeoPackage::Mode::Read));
        settings = presentSettings(*file);
        decisions = readLog(*file);
        sampled = memoEntriesIn(readContents(*file, study_table::memo).value(PTOLEMY_VERSION));
        tables_ = file->tables();
    }
    inputs = std::make_unique<StudyInputs>(facts, file ? &*file : nullptr);
}

/// A decision on a mere point would lapse if the next gazetteer had its site elsewhere.
void Study::bindToGazetteer() {
    Log silent;
    std::optional<GazetteerInput> gazetteer;
    const Tables alone = inputs->tables("GAZETTEER");
    try {
        decisions.bind([&](const Decision& decision) {
            if (!gazetteer)
                gazetteer = readGazetteer(silent, alone, settingsFor(parameters(), "GAZETTEER"));
            return gazetteer->find(decision.site);
        });
    } catch (const Error&) {
        return; // a gazetteer that cannot be read binds nothing, and may well be replaced for that
    }
}

void Study::reset(const QStringList& names) {
    for (const QString& name : names) {
        if (name == "ALL")
            settings.clear();
        else if (StudyInputs::names().contains(name))
            inputs->forget(name);
        else if (settings.remove(name) + facts.remove("file/" + name) == 0 &&
                 definitions_->parameterDefinition(name) == nullptr)
            fail(tr("RESET names \"%1\", which is no parameter of a study. Its settings: %2.")
                     .arg(name, listOf(settings.keys())));
    }
}

void Study::takeSettings(Run& run) {
    for (const QgsProcessingParameterDefinition* parameter : run.algorithm().parameterDefinitions())
        if (const QVariant value = run.given(parameter->name()); isSetting(*parameter) && value.isValid())
            settings[parameter->name()] = cellText(value);
    QStringList known;
    QStringList unknown;
    for (auto setting = settings.cbegin(); setting != settings.cend(); ++setting) {
        const QgsProcessingParameterDefinition* parameter = run.definition(setting.key());
        (parameter != nullptr && isSetting(*parameter) ? known : unknown) << setting.key() + '=' + *setting;
    }
    if (!known.isEmpty())
        run.note(tr("The study's settings: %1.").arg(known.join(", ")));
    if (!unknown.isEmpty())
        run.caution(
            tr("The study has settings that this release does not know. They are kept, but not used: %1.")
                .arg(listOf(unknown)));
}

Parameters Study::parameters(QVariantMap further) const {
    for (auto setting = settings.begin(); setting != settings.end(); ++setting)
        if (const auto* parameter = definitions_->parameterDefinition(setting.key());
            parameter != nullptr && isSetting(*parameter))
            further[setting.key()] = *setting;
    return {*definitions_, further, context_};
}

void Study::takeFrom(Run& run) {
    static const QRegularExpression separators("[ ,;]+");
    const QStringList forgotten = run.text("RESET").toUpper().split(separators, Qt::SkipEmptyParts);
    if (inputs->has("GAZETTEER") && (run.has("GAZETTEER") || forgotten.contains("GAZETTEER")))
        bindToGazetteer();
    reset(forgotten);
    // The name of an edition is not that of the next file.
    for (const auto& [input, setting] : {std::pair("ANCIENT", "EDITION"), {"VARIANTS", "VARIANTS_EDITION"}})
        if (run.has(input) && !facts.value(QStringLiteral("input/") + input)
                                   .contains(QFileInfo(run.snapshot(input).location.store).fileName() + ')'))
            settings.remove(setting);
    takeSettings(run);
    const Parameters reading = parameters(run.values());
    readRectifySettings(reading); // a wrong setting is refused before the tables are read
    inputs->takeFrom(run, tablesOf(run, reading));
    if (!inputs->has("ANCIENT") || !(inputs->has("MODERN") || inputs->has("GAZETTEER")))
        fail((isNew_ ? tr("There is no study \"%1\" yet. To start one, give ANCIENT, and MODERN or GAZETTEER "
                          "or both.")
                     : tr("The study \"%1\" needs ANCIENT, and MODERN or GAZETTEER or both."))
                 .arg(path_));
    if (isNew_)
        inputs->beginDraft(draft);
}

void Study::put(const QString& table, Layer layer) {
    checkFinite(table, layer);
    layer.style = finishedStyle(layer);
    const QByteArray qml = qmlOf(layer);
    layers_.push_back({table, storable(std::move(layer)), qml});
    written_[table] = !tables_.contains(table);
}

void Study::saveLayer(Log& log, GeoPackage& file, ReadyLayer& layer) {
    auto& [table, stored, qml] = layer;
    if (const QStringList gone = keepUserColumns(file, facts, table, stored, renumbering); !gone.isEmpty())
        log.caution(tr("Some rows of \"%1\" are gone, in which you had filled columns of your own. Your "
                       "values wait in the study's table %2 until they return. Rows: %3.")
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

void Study::save(Log& log) {
    const auto refuse = [&] {
        fail(tr("\"%1\" was saved by another run since this one began, whose work would be lost. Nothing was "
                "written, so run it again.")
                 .arg(path_));
    };
    inputs->awaitDraft();
    const bool matchingSaved = drafting_.valid();
    if (matchingSaved)
        drafting_.get();
    GeoPackage study(isNew_ ? draft : path_, GeoPackage::Mode::Update);
    const bool whole = study.change([&] {
        if (!isNew_) {
            if (readFacts(study).value("last_run") != facts.value("last_run"))
                refuse();
            migrate(study);
            renumberDecisions(study, renumbering);
            renumberSetAside(study, renumbering);
        }
        // The file is held whole until the end, so what has been written gives up its memory.
        for (ReadyLayer& layer : layers_) {
            log.throwIfCancelled();
            saveLayer(log, study, layer);
            layer = {};
        }
        saveDecisions(study, decisions);
        if (isNew_) {
            Layer layer{WkbType::Point, wgs84(), decisionStyle()};
            layer.style = finishedStyle(layer);
            layer.columns = study.columnsOf(study_table::decisions);
            storeStyle(study.dataset(), *study.dataset().GetLayerByName(study_table::decisions),
                       qmlOf(layer));
        }
        study.write(study_table::records, std::exchange(records, {}));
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
        facts["decisions_used"] = decisions.fingerprint();
        writeEntries(study, study_table::facts, facts);
        writeEntries(study, study_table::settings, settings);
        writeContents(study, study_table::files, files);
        writeContents(study, study_table::memo, {{PTOLEMY_VERSION, bytesOf(sampled)}});
        log.throwIfCancelled();
    });
    if (isNew_ && QFileInfo(path_).size() > 0)
        refuse();
    if (!whole)
        log.caution(tr("Another program began to read \"%1\" while it was saved. Close it there before you "
                       "copy the study, or the copy will lack this run.")
                        .arg(path_));
}

} // namespace ptolemy::plugin
