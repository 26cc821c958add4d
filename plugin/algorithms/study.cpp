#include "core/base/parallel.h"
#include "core/rectify/rectify.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/atlas/atlas_files.h"
#include "plugin/atlas/atlas_layers.h"
#include "plugin/input/land.h"
#include "plugin/input/settings.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/pipeline/rectifying.h"
#include "plugin/study/kept_results.h"
#include "plugin/study/side_files.h"
#include "plugin/study/study_layers.h"
#include "plugin/study/study_places.h"

#include <qgsprocessingoutputs.h>

namespace ptolemy::plugin {
namespace {

void defineStudy(Form& form) {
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
    form.add(file,
             tr("Its GeoPackage. An existing study keeps its decisions, and every input and setting "
                "that you leave empty, and the corrections that you have made in its copies of the inputs."));

    form.show(Shown::Advanced);
    form.topic(tr("Study"));
    form.text({"KEEP_AS", tr("Keep this result as"),
               tr("A name under which the study keeps the result of this run.")});
    form.text({"COMPARE_WITH", tr("Compare with"),
               tr("The name of a kept result. Otherwise the changes are those since the last run.")});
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

/// The result that the changes refer to, if there is one.
std::optional<Snapshot> previousResult(const Run& run, const Study& study, const Places& places) {
    if (const QString name = run.text("COMPARE_WITH"); !name.isEmpty())
        return snapshotOf(keptPlaces(study, name));
    if (!run.snapshot("PREVIOUS").uri.isEmpty())
        return run.snapshot("PREVIOUS");
    const std::optional<StoredTable> stored = study.earlier(study_table::places);
    if (!stored)
        return std::nullopt;
    QSet<QString> ids;
    for (const Place& place : places.catalogue)
        ids << qs(place.id);
    const bool sameCatalogue =
        std::any_of(stored->rows.begin(), stored->rows.end(), [&](const StoredTable::Row& row) {
            return ids.contains(idText(row.values.value(stored->column("id"))));
        });
    return sameCatalogue ? std::optional(snapshotOf(tableFrom(*stored, tr("the previous run"))))
                         : std::nullopt;
}

/// For the panel, which offers them for adoption.
void noteConjectures(Study& study, const Rectification& result) {
    for (std::size_t i = 0; i < result.places.size(); ++i)
        for (const Remark& own : result.places[i].remarks)
            if (const auto* slip = std::get_if<remark::Miscopied>(&own)) {
                study.places[i].conjecture = slip->emendedText;
            } else if (const auto* stray = std::get_if<remark::FarFromProvince>(&own)) {
                study.places[i].stray = true;
                if (stray->slip)
                    study.places[i].conjecture = stray->slip->emendedText;
            }
}

void putLayers(Study& study, const Rectifying& job, const Layer& points, const Layer& ellipses) {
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
    study.put("turns", job.layers().turns());
    study.put("changes", job.changes() != nullptr ? job.changes()->layerOfSites() : Changes::emptyLayer());
}

void rectifyStudy(Run& run, Study& study, const StudyPlaces& found, Outputs& outputs) {
    // The sheets take a minute, so they are drawn only when they are asked for.
    SideFiles files(run, study, outputs, Rectifying::fileNames() + QStringList{"PAGE"});
    Run::Snapshots inputs = study.snapshots({"LAND"});
    if (const std::optional<Snapshot> previous = previousResult(run, study, found.places))
        inputs["PREVIOUS"] = *previous;
    const double rectified = outputs.wanted("SHEETS") ? 0.65 : 1;
    Run part(run, study.parameters(), inputs, run.feedback().progress() / 90, rectified);
    Memo memo(study.sampled);
    const Rectifying job(part, found.places, &memo);
    study.sampled = memo.used();
    const std::optional<double> expectedKm = job.result().expectedErrorKm;
    run.results.insert(job.results());
    noteConjectures(study, job.result());

    QString summary = job.changes() != nullptr ? job.changes()->summary() : QString();
    if (const QString name = run.text("COMPARE_WITH"); !name.isEmpty()) {
        run.note(differencesFrom(study, name, expectedKm));
        summary = (summary + ' ' + run.notes().last()).trimmed();
    }
    run.results["CHANGES_SUMMARY"] = study.facts["summary"] = summary;

    auto large = inBackground([&] { return std::pair(job.layers().points(true), job.layers().ellipses()); });
    Atlas& atlas = job.atlas();
    atlas.addEvidence(candidatesIn(storedFrom(found.candidates)));
    atlas.addSource("GAZETTEER", StudyInputs::labelOf(study.facts, "GAZETTEER"));
    const auto [points, ellipses] = large.get();
    // The report quotes the run's log and parameters, so nothing may use the run until it is written.
    auto written = inBackground([&] {
        return Contents{{"REPORT", job.file("REPORT", {})}, {"MODEL", job.file("MODEL", {})}};
    });
    putLayers(study, job, points, ellipses);
    study.files = written.get();
    if (!run.text("KEEP_AS").isEmpty())
        keepResult(study, run.text("KEEP_AS"), points, expectedKm);

    for (const QString& name : Rectifying::fileNames())
        if (outputs.wanted(name))
            files.write(name, study.files.contains(name) ? study.files[name]
                                                         : job.file(name, outputs.endingOf(name)));
    QVariantMap options = study.parameters();
    options["TEMPLATE"] = run.value("TEMPLATE");
    Run drawing(run, options, {}, rectified, 1);
    if (outputs.wanted("PAGE")) {
        if (study.inputs->has("GAZETTEER"))
            atlas.addGazetteer(study.sites ? *study.sites
                                           : readSites(GeoPackage(study.path(), GeoPackage::Mode::Read)));
        files.write("PAGE", atlasFile(drawing, atlas, "PAGE"));
    }
    if (outputs.wanted("SHEETS"))
        outputs.addFile("SHEETS", atlasFile(drawing, atlas, "SHEETS"));
    run.results["PLACES"] = study.path() + "|layername=" + study_table::places;
}

void runStudy(Run& run, Outputs& outputs) {
    const QString path = outputs.destination("STUDY").location.store;
    if (outputs.endingOf("STUDY") != "gpkg")
        fail(tr("STUDY must end in .gpkg, which \"%1\" does not.").arg(path));
    Rectifying::checkEndings(outputs);
    checkAtlasEndings(outputs);
    if (isTemporary(path))
        run.caution(tr("The study is a temporary file, and will be lost with your decisions when QGIS "
                       "closes. Give it a file name."));
    run.progress(0.01);
    const auto study = std::make_shared<Study>(run, path);
    if (study->isNew())
        study->draft = outputs.draftPath("STUDY");
    checkNameIsFree(*study, run.text("KEEP_AS"));
    Run settings(run, study->parameters(), {}, 0, 0);
    readRectifySettings(settings); // a wrong setting is refused before the matching
    const std::future<void> land = prepareLand(settings);

    const StudyPlaces found = placesOf(run, *study);
    study->put(study_table::candidates, found.candidates);
    const bool starting = found.places.ordered.identified().size() < fewestControlPoints &&
                          study->inputs->has("GAZETTEER") && !found.candidates.features.isEmpty() &&
                          !study->hasTable(study_table::places);
    if (starting)
        run.caution(study->facts["summary"] = tr("The study has no result yet. Accept three or more "
                                                 "candidates in its panel, and run it again."));
    else
        rectifyStudy(run, *study, found, outputs);
    run.results["MATCHED_COUNT"] = found.matched;
    run.results["STUDY"] = path;

    if (study->isNew())
        study->save();
    else
        outputs.lastly([&run, study] {
            noteStylesOf(run, study->path());
            study->save();
        });
    outputs.afterwards([&run, study] { announceStudy(run, study->path(), study->written()); });
}

} // namespace

Recipe studyRecipe() {
    return {"study",
            tr("Start or run a study"),
            Section::Rectify,
            {tr("Finds where Ptolemy's places are, and keeps all of the work in one file. Start here."),
             tr("Give the ancient places, your identifications or a gazetteer or both, and a file name. The "
                "GeoPackage then "
                "holds these inputs, the settings, your decisions and the present results. You can move it, "
                "mail it, and open it without the plugin."),
             tr("To run a study again, give only its file. Whatever you leave empty or unchanged stays as "
                "the study has it. "
                "The panel “Ptolemy's places” does that with one click, and is where you accept and reject "
                "identifications.")},
            defineStudy,
            runStudy};
}

} // namespace ptolemy::plugin
