#include "core/base/parallel.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/rectifying.h"
#include "plugin/app/study/kept_results.h"
#include "plugin/app/study/side_files.h"
#include "plugin/app/study/study_layers.h"
#include "plugin/app/study/study_places.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/publish/atlas/atlas_files.h"
#include "plugin/publish/atlas/atlas_layers.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/layers/identified_layers.h"
#include "plugin/store/stored_places.h"
#include "plugin/store/stored_records.h"

#include <qgsprocessingoutputs.h>

namespace ptolemy::plugin {
namespace {

/// The result that the changes refer to, if there is one.
std::optional<Rectifying::Earlier> previousResult(Run& run, const Study& study, StudyPlaces& found) {
    const QString kept = run.text("COMPARE_WITH");
    if (kept.isEmpty() && run.has("PREVIOUS"))
        return Rectifying::readPrevious(run, found.places);
    Rectifying::Earlier earlier{kept.isEmpty() ? std::move(found.earlier) : keptPlaces(study, kept),
                                kept.isEmpty() ? tr("the previous run") : tr("the result \"%1\"").arg(kept)};
    if (!kept.isEmpty())
        Renumbering(earlier.places, found.places.records).follow(earlier.places);
    if (!earlierUnits(earlier.places, found.places.records).empty())
        return earlier;
    if (!kept.isEmpty())
        fail(tr("COMPARE_WITH: %1 has none of the ids of %2.").arg(earlier.name, found.places.name));
    return std::nullopt;
}

void putLayers(Study& study, const Rectifying& job, const StudyPlaces& found, const Layer& points,
               const Layer& ellipses) {
    study.put(study_table::candidates, candidatesLayer(job.records()));
    study.put(study_table::places, points);
    const Atlas& atlas = job.atlas();
    study.put("atlas", placesLayer(atlas, MapFrame::Modern));
    study.put("outlines", outlinesLayer(atlas, {mapFrames.begin(), mapFrames.end()}));
    study.put("ancient_places", placesLayer(atlas, MapFrame::Ancient));
    const NamedLayers ground = groundLayers(atlas, MapFrame::Ancient);
    study.put("ancient_lines", ground.front().second);
    study.put("ancient_ground", ground.back().second);
    study.put("residuals", job.layers().residuals());
    study.put("ellipses", ellipses);
    study.put("units", job.layers().units());
    study.put("turns", job.layers().turns(ancientCrs(found.places.ancient)));
    study.put("changes", changesLayer(job.changes() != nullptr ? *job.changes() : Changes(), true));
}

/// The summary of the run begins with the `news`.
void rectifyStudy(Run& run, Study& study, StudyPlaces& found, Outputs& outputs, const QString& news) {
    // The sheets take a minute, so they are drawn only when they are asked for.
    SideFiles files(run, study, outputs, Rectifying::fileNames() + QStringList{"PAGE"});
    const Parameters settings =
        study.parameters({{"TEMPLATE", run.value("TEMPLATE")}, {"PROVINCES", run.value("PROVINCES")}});
    const double rectified = outputs.wanted("SHEETS") ? 0.65 : 1;
    run.stage(run.feedback().progress() / 90, rectified);
    Memo memo(study.sampled);
    const Rectifying job(run, settings, study.inputs->tables(), found.places,
                         previousResult(run, study, found), study.inputs->labels(), &memo);
    study.sampled = memo.used();
    run.results.insert(job.results());

    QString summary = job.changes() != nullptr ? job.changes()->summary : QString();
    if (const QString name = run.text("COMPARE_WITH"); !name.isEmpty()) {
        run.note(joined({differencesFrom(study, name), job.changes()->sideBySide()}, "\n"));
        summary += ' ' + run.notes().last();
    }
    run.results["CHANGES_SUMMARY"] = study.facts["summary"] = joined({news, summary});

    auto large = inBackground([&] {
        study.records = tableOf(job.records());
        return job.layers().points(study.records, found.places, true);
    });
    Atlas& atlas = job.atlas();
    const Layer ellipses = job.layers().ellipses();
    const Layer points = large.get();
    // The report quotes the log, so nothing may write to that until it is done.
    auto written = inBackground([&] {
        return Contents{{"REPORT", job.file("REPORT", {}, atlas)}, {"MODEL", job.file("MODEL", {}, atlas)}};
    });
    putLayers(study, job, found, points, ellipses);
    study.files = written.get();
    if (!run.text("KEEP_AS").isEmpty())
        keepResult(study, run.text("KEEP_AS"), points);
    if (outputs.wanted("PAGE") && study.inputs->has("GAZETTEER"))
        atlas.addGazetteer(study.sites ? *study.sites : readSites(study.file()));
    const auto shownIn = [&](const QString& name) -> const Atlas& {
        return files.isRestricted(name) ? job.chosenAtlas() : atlas;
    };
    for (const QString& name : Rectifying::fileNames())
        if (outputs.wanted(name))
            files.write(name, study.files.contains(name) && !files.isRestricted(name)
                                  ? study.files[name]
                                  : job.file(name, outputs.endingOf(name), shownIn(name)));

    run.stage(rectified, 1);
    if (outputs.wanted("PAGE"))
        files.write("PAGE", atlasFile(run, atlasOptionsOf(settings), shownIn("PAGE"), "PAGE"));
    if (outputs.wanted("SHEETS"))
        outputs.addFile("SHEETS", atlasFile(run, atlasOptionsOf(settings), job.chosenAtlas(), "SHEETS"));
    run.results["PLACES"] = study.path() + "|layername=" + study_table::places;
}

/// False if the study has enough identifications for a result, or nothing to choose them from.
bool awaitsDecisions(Run& run, Study& study, const StudyPlaces& found) {
    if (found.places.ordered.identified().size() >= fewestControlPoints || !study.inputs->has("GAZETTEER") ||
        study.hasTable(study_table::places))
        return false;
    const std::vector<LocatedPlace> records = withoutResult(found.places);
    const Layer candidates = candidatesLayer(records);
    if (candidates.rows.empty())
        return false;
    study.records = tableOf(records);
    study.put(study_table::candidates, candidates);
    run.caution(
        study.facts["summary"] = tr(
            "The study has no result yet. Accept three or more candidates in its panel, and run it again."));
    return true;
}

void runStudy(Run& run, Outputs& outputs) {
    const QString path = outputs.destination("STUDY").location.store;
    if (outputs.endingOf("STUDY") != "gpkg")
        fail(tr("STUDY must end in .gpkg, which \"%1\" does not.").arg(path));
    checkAtlasEndings(outputs);
    if (isTemporary(path))
        run.caution(tr("The study is a temporary file, and will be lost with your decisions when QGIS "
                       "closes. Give it a file name."));
    run.progress(0.01);
    const auto study = std::make_shared<Study>(path, run.context());
    if (study->isNew())
        study->draft = outputs.draftPath("STUDY");
    checkNameIsFree(*study, run.text("KEEP_AS"));
    const std::optional<GivenDecisions> given = readGivenDecisions(run, study->decisions);
    const std::future<void> land = prepareLand(study->parameters());
    constexpr double afterReading = 0.05;
    run.stage(0.01, afterReading);
    study->takeFrom(run);
    run.settings = study->parameters().listed();

    run.stage(afterReading, 0.6);
    StudyPlaces found = placesOf(run, *study, given);
    const QStringList conflicts = conflictsIn(study->decisions);
    if (given && !conflicts.isEmpty())
        run.caution(
            tr("Some decisions conflict. The later one stands until you decide on that place again.") + '\n' +
            conflicts.join('\n'));
    const QString news =
        !given
            ? QString()
            : joined(
                  {tr("Merged from %1: %2 new decisions and notes.")
                       .arg(given->name, QString::number(found.taken)),
                   conflicts.isEmpty()
                       ? tr("There is no conflict.")
                       : tr("Conflicts: %1, which “Next doubtful” brings up first.").arg(conflicts.size())});
    if (!awaitsDecisions(run, *study, found))
        rectifyStudy(run, *study, found, outputs, news);
    run.results["CONFLICT_COUNT"] = static_cast<int>(conflicts.size());
    run.results["MATCHED_COUNT"] = found.matches.count();
    run.results["STUDY"] = path;

    if (study->isNew())
        study->save(run);
    else
        outputs.lastly([&run, study] {
            noteStylesOf(run, study->path());
            study->save(run);
        });
    outputs.afterwards([&run, study] { announceStudy(run, study->path(), study->written()); });
}

} // namespace

void defineStudy(Recipe& form) {
    form.describe("study", tr("Start or run a study"), Section::Begin, runStudy);
    form.help = {
        tr("Finds where Ptolemy's places are, and keeps all of the work in one file. Start here."),
        tr("Give the ancient places, your identifications or a gazetteer or both, and a file name. The "
           "GeoPackage then holds these inputs, the settings, your decisions and the present results. "
           "You can move it, mail it, and open it without the plugin."),
        tr("To run a study again, give only its file. Whatever you leave empty or unchanged stays as "
           "the study has it. The panel “Ptolemy's places” does that with one click, and is where you "
           "accept and reject identifications.")};
    const QString once = tr(" Needed only to start a study, or to replace this input.");
    form.table({"ANCIENT", tr("Ancient places"),
                tr("Points or a table with id, name, lon and lat in Ptolemy's degrees.") + once},
               true);
    form.table({"MODERN", tr("Modern identifications"),
                tr("Points in any CRS, or a table with id, lon and lat. Its column decision, if it has one, "
                   "is taken into the study.") +
                    once},
               true);
    form.table(
        {"GAZETTEER", tr("Gazetteer"),
         tr("Known sites with their names, such as Pleiades' places.csv, to be matched with the places.") +
             once},
        true);
    auto* file =
        new QgsProcessingParameterFileDestination("STUDY", tr("Study"), tr("GeoPackage files (*.gpkg)"));
    file->setMetadata({{"widget_wrapper", QVariantMap{{"dontconfirmoverwrite", true}}}});
    form.add(file, tr("Its GeoPackage. An existing study keeps its decisions, and every input and setting "
                      "that you leave empty."));

    form.show(Shown::Advanced);
    form.topic(tr("Study"));
    form.text({"KEEP_AS", tr("Keep this result as"),
               tr("A name under which the study keeps the result of this run.")});
    form.text({"COMPARE_WITH", tr("Compare with"),
               tr("The name of a kept result. Otherwise the changes are those since the last run.")});
    defineProvinces(form, tr("the comparison and the files that you name in this run"));
    form.text({"RESET", tr("Forget"),
               tr("The names of settings, inputs or files that the study is to forget, such as ANGLE, "
                  "PIVOT_LON. The word all forgets every setting.")});
    form.table({"PREVIOUS", tr("Result from outside the study"),
                tr("An earlier main output of Rectify. Units keep its names and colours, and the changes "
                   "refer to it.")},
               true);
    form.leaveUnchanged(true);
    form.topic(tr("Matching"));
    defineLeastProbability(form);
    defineGazetteerNames(form);
    defineGazetteerColumns(form);
    form.topic(tr("Atlas"));
    defineAtlasOptions(form);
    defineRectifySettings(form);
    form.leaveUnchanged(false);
    form.show(Shown::Advanced);
    form.fileOutput({"REPORT", tr("Report"),
                     tr("A copy of the report that the study holds. Like the files below, it is renewed in "
                        "every run if it lies in the study's folder.")},
                    tr("HTML files (*.html)"), Form::Need::OnRequest);
    defineAtlasFiles(form);
    Rectifying::define(form);
    form.numberOutput("MATCHED_COUNT", tr("Number of places matched"));
    form.numberOutput("CONFLICT_COUNT",
                      tr("Number of merged decisions that conflict, and are not settled yet"));
    form.output(new QgsProcessingOutputVectorLayer("PLACES", tr("The study's rectified places"),
                                                   ProcessingSourceType::VectorPoint));
}

} // namespace ptolemy::plugin
