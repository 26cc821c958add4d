#include "plugin/algorithms/recipes.h"
#include "plugin/atlas/atlas_layers.h"
#include "plugin/input/land.h"
#include "plugin/input/settings.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/pipeline/rectifying.h"
#include "plugin/report/page.h"

namespace ptolemy::plugin {
namespace {

void defineRectify(Form& form) {
    using Need = Form::Need;
    defineLayers(form);
    form.show(Shown::Advanced);
    form.table({"PREVIOUS", tr("Previous result"),
                tr("An earlier main output. Units keep its names and colours, and the report says what has "
                   "changed.")},
               true);
    defineRoughSites(form);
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

void runRectify(Run& run, Outputs& outputs) {
    Rectifying::checkEndings(outputs);
    readRectifySettings(run); // a wrong setting is refused before the tables are read
    const std::future<void> land = prepareLand(run);
    const Places places = readPlaces(run);
    if (outputs.wanted("CHANGES") && run.snapshot("PREVIOUS").uri.isEmpty())
        run.caution(tr("CHANGES is not written, since it needs PREVIOUS."));
    const Rectifying job(run, places);

    const RectifiedLayers& layers = job.layers();
    outputs.addLayer("OUTPUT", layers.points(true));
    if (job.changes() != nullptr)
        outputs.addLayer("CHANGES", job.changes()->layer());
    outputs.addLayer("RESIDUALS", layers.residuals());
    outputs.addLayer("SHIFTS", layers.shifts());
    if (outputs.wanted("ELLIPSES"))
        outputs.addLayer("ELLIPSES", layers.ellipses());
    outputs.addLayer("UNITS", layers.units());
    outputs.addLayer("TURNS", layers.turns());
    if (outputs.wanted("CORRECTED"))
        outputs.addLayer("CORRECTED", layers.points(false));
    for (const char* name : {"TURNS", "CORRECTED"})
        outputs.addAncientView(name, true, [&] { return groundLayers(job.atlas(), MapFrame::Corrected); });
    for (const QString& name : Rectifying::fileNames())
        if (outputs.wanted(name))
            outputs.addFile(name, job.file(name, outputs.endingOf(name)));
    run.results = job.results();
}

} // namespace

Recipe rectifyRecipe() {
    return {"rectify",
            tr("Rectify Ptolemy's places"),
            Section::Rectify,
            {tr("Finds where Ptolemy's places really are, from his coordinates and the identifications that "
                "are known."),
             tr("Only the two layers are needed. They are joined on their id column. The run corrects any "
                "turned blocks, groups the identified places into units that share a shift, chooses among "
                "readings and candidates, and predicts every other place with an error ellipse, on the coast "
                "or inland as its type and name say."),
             tr("Whatever is left empty under Advanced is estimated from the data, and the log says so. The "
                "method "
                "is that of C. Marx (2014), Survey Review 46, 231–244.")},
            defineRectify,
            runRectify,
            tr("Rectification")};
}

} // namespace ptolemy::plugin
