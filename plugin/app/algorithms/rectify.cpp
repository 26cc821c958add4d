#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/rectifying.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/publish/atlas/atlas_files.h"
#include "plugin/publish/atlas/atlas_layers.h"
#include "plugin/publish/report/page.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {
namespace {

void runRectify(Run& run, Outputs& outputs) {
    checkAtlasEndings(outputs);
    readRectifySettings(run); // a wrong setting is refused before the tables are read
    const std::future<void> land = prepareLand(run);
    const PlaceInput places = settledPlaces(run);
    if (outputs.wanted("CHANGES") && !run.has("PREVIOUS"))
        run.caution(tr("CHANGES is not written, since it needs PREVIOUS."));
    const Rectifying job(run, run, tablesOf(run, run), places, Rectifying::readPrevious(run, places),
                         {places.name, places.modern.name});
    const Table records = tableOf(job.records());

    const RectifiedLayers& layers = job.layers();
    outputs.addLayer("OUTPUT", layers.points(records, places, true));
    if (job.changes() != nullptr)
        outputs.addLayer("CHANGES", changesLayer(*job.changes(), false));
    outputs.addLayer("RESIDUALS", layers.residuals());
    outputs.addLayer("SHIFTS", layers.shifts());
    if (outputs.wanted("ELLIPSES"))
        outputs.addLayer("ELLIPSES", layers.ellipses());
    outputs.addLayer("UNITS", layers.units());
    outputs.addLayer("TURNS", layers.turns(ancientCrs(places.ancient)));
    if (outputs.wanted("CORRECTED"))
        outputs.addLayer("CORRECTED", layers.points(records, places, false));
    for (const char* name : {"TURNS", "CORRECTED"})
        outputs.addAncientView(name, true, [&] { return groundLayers(job.atlas(), MapFrame::Corrected); });
    for (const QString& name : Rectifying::fileNames())
        if (outputs.wanted(name))
            outputs.addFile(name, job.file(name, outputs.endingOf(name), job.atlas()));
    run.results = job.results();
}

} // namespace

void defineRectify(Recipe& form) {
    form.describe("rectify", tr("Rectify Ptolemy's places"), Section::Rectify, runRectify);
    form.help = {
        tr("Finds where Ptolemy's places really are, from his coordinates and the identifications that "
           "are known."),
        tr("Only the two layers are needed. They are joined on their id column. The run corrects any "
           "turned blocks, groups the identified places into units that share a shift, chooses among "
           "readings and candidates, and predicts every other place with an error ellipse, on the coast "
           "or inland as its type and name say."),
        tr("Whatever is left empty under Advanced is estimated from the data, and the log says so. The "
           "method is that of C. Marx (2014), Survey Review 46, 231–244.")};
    form.series = tr("Rectification");
    using Need = Form::Need;
    defineLayers(form);
    form.show(Shown::Advanced);
    form.table({"PREVIOUS", tr("Previous result"),
                tr("An earlier main output. Units keep its names and colours, and the report says what has "
                   "changed.")},
               true);
    form.table({"CANDIDATES", tr("Other candidates"),
                tr("Those of Identify, which the places' records then list. A place is predicted within a "
                   "rough site, an island or a river that has a probability of 90% or more.")},
               true);
    defineRectifySettings(form);
    form.layerOutput(
        {"OUTPUT", tr("Rectified places"),
         tr("Every place at its rectified position, with its unit, status, residuals and ellipse.")},
        ProcessingSourceType::VectorPoint);
    defineReport(form);
    form.show(Shown::Advanced);
    form.layerOutput(
        {"RESIDUALS", tr("Residual vectors"), tr("Arrows from the rectified to the identified position.")},
        ProcessingSourceType::VectorLine, Need::ByDefault);
    form.layerOutput({"UNITS", tr("Units"), tr("Each unit's hull, with its shift, accuracy and tests.")},
                     ProcessingSourceType::VectorPolygon, Need::ByDefault);
    form.layerOutput(
        {"ELLIPSES", tr("Error ellipses"), tr("Where each place lies with the chosen probability.")},
        ProcessingSourceType::VectorPolygon, Need::ByDefault);
    form.layerOutput({"SHIFTS", tr("Relative shifts"),
                      tr("An arrow for each unit's scale-corrected shift against the reference unit.")},
                     ProcessingSourceType::VectorLine, Need::OnRequest);
    form.layerOutput({"CORRECTED", tr("Rotation-corrected places"),
                      tr("The same places in the ancient frame, turned back.")},
                     ProcessingSourceType::VectorPoint, Need::OnRequest);
    form.layerOutput(
        {"TURNS", tr("Turned blocks"), tr("A point at each pivot, in the ancient frame, with its angle.")},
        ProcessingSourceType::VectorPoint, Need::OnRequest);
    form.layerOutput({"CHANGES", tr("Changes"),
                      tr("An arrow for each place whose status, unit, identification or position differs "
                         "notably from the previous result.")},
                     ProcessingSourceType::VectorLine, Need::OnRequest);
    Rectifying::define(form);
}

} // namespace ptolemy::plugin
