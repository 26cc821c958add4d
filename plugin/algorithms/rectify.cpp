#include "plugin/algorithms/recipes.h"
#include "plugin/files/model/model_json.h"
#include "plugin/input/land.h"
#include "plugin/input/settings.h"
#include "plugin/output/linked_places.h"
#include "plugin/output/map_image.h"
#include "plugin/output/rectified_layers.h"
#include "plugin/report/reports.h"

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
    form.fileOutput(
        {"MODEL", tr("Model"), tr("The fitted transformation, to apply to other layers and to maps.")},
        tr("JSON files (*.json)"), Need::OnRequest);
    form.layerOutput({"CHANGES", tr("Changes"),
                      tr("An arrow for each place whose status, unit, identification or position differs "
                         "notably from the previous result.")},
                     ProcessingSourceType::VectorLine, Need::OnRequest);
    form.fileOutput({"MAP", tr("Map"),
                     tr("A figure with legend, scale bar and graticule: PNG, SVG or PDF, by its ending.")},
                    tr("PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)"), Need::OnRequest);
    form.fileOutput(
        {"LINKED_PLACES", tr("Linked Places"),
         tr("The located places with their uncertainty, as the TSV that historical gazetteers take in.")},
        tr("TSV files (*.tsv)"), Need::OnRequest);
    form.numberOutput("EXPECTED_ERROR_KM", tr("Median error to expect for the unidentified places (km)"));
    form.output(new QgsProcessingOutputString(
        "CHANGES_SUMMARY", tr("What has changed since the previous result, in a sentence")));
    form.numberOutput("UNIT_COUNT", tr("Number of units"));
    form.numberOutput("TURN_COUNT", tr("Number of turned blocks"));
    form.numberOutput("FITTED_SCALE_LON", tr("Scale of longitude, adjusted over the units"));
    form.numberOutput("FITTED_SCALE_LAT", tr("Scale of latitude, adjusted over the units"));
    form.numberOutput("PIVOT_LON", tr("Pivot's longitude (degrees)"));
    form.numberOutput("PIVOT_LAT", tr("Pivot's latitude (degrees)"));
    form.numberOutput("ANGLE", tr("Angle (degrees) of the best supported block, 0 if nothing is turned"));
}

void logUnits(Run& run, const Places& places, const Rectification& result) {
    constexpr std::size_t mostListed = 40;
    for (std::size_t u = 0; u < std::min(mostListed, result.units.size()); ++u) {
        const Unit& unit = result.units[u];
        QStringList ids;
        for (const std::size_t place : unit.members)
            ids << qs(places.catalogue[place].id);
        run.note(tr("Unit %1: %2 places, shift %3 %4, test %5 of %6%7. Ids: %8.")
                     .arg(qs(unit.name), QString::number(unit.members.size()),
                          degreesAndMinutes(unit.shift.lon), degreesAndMinutes(unit.shift.lat),
                          decimal(unit.overall.statistic, 1), decimal(unit.overall.critical, 1),
                          unit.overall.passed() ? QString() : tr(" (fails)"), listOf(ids)));
    }
    const auto count = [&](Status status) {
        return std::count_if(result.places.begin(), result.places.end(),
                             [=](const PlaceResult& p) { return p.status == status; });
    };
    run.note(tr("Places: %1 consistent, %2 gross errors, %3 unassigned, %4 unidentified.")
                 .arg(count(Status::Consistent))
                 .arg(count(Status::GrossError))
                 .arg(count(Status::Unassigned))
                 .arg(count(Status::Unidentified)));
}

void runRectify(Run& run, Outputs& outputs) {
    if (outputs.wanted("MAP") && !isMapFormat(outputs.endingOf("MAP")))
        fail(tr("MAP must end in .png, .svg or .pdf, not in .%1.").arg(outputs.endingOf("MAP")));
    RectifySettings settings = readRectifySettings(run);
    const Places places = readPlaces(run);
    settings.land = readLand(run, places.sites());
    std::optional<Changes> changes;
    if (!run.snapshot("PREVIOUS").uri.isEmpty())
        settings.earlierUnits = changes.emplace(run, places).earlierUnits();
    else if (outputs.wanted("CHANGES"))
        run.caution(tr("CHANGES is not written, since it needs PREVIOUS."));
    const Rectification result = rectify(places.ordered, settings, run);
    logUnits(run, places, result);
    if (changes) {
        changes->compareWith(result);
        run.note(changes->summary());
    }

    const RectifiedLayers layers(places, result);
    const Layer points = layers.points(true);
    const Layer residuals = layers.residuals();
    const Layer units = layers.units();
    outputs.addLayer("OUTPUT", points);
    if (changes)
        outputs.addLayer("CHANGES", changes->layer());
    outputs.addLayer("RESIDUALS", residuals);
    outputs.addLayer("SHIFTS", layers.shifts());
    const Layer ellipses = outputs.wanted("ELLIPSES") || outputs.wanted("MAP") ? layers.ellipses() : Layer();
    outputs.addLayer("ELLIPSES", ellipses);
    outputs.addLayer("UNITS", units);
    outputs.addLayer("TURNS", layers.turns());
    if (outputs.wanted("CORRECTED"))
        outputs.addLayer("CORRECTED", layers.points(false));
    if (outputs.wanted("MAP"))
        outputs.addFile("MAP", renderMap({&points, &residuals, &ellipses, &units}, outputs.endingOf("MAP")));
    if (outputs.wanted("LINKED_PLACES"))
        outputs.addFile("LINKED_PLACES", linkedPlaces(places, result));
    if (outputs.wanted("REPORT"))
        outputs.addFile("REPORT",
                        rectifyReport(run, places, settings, result, changes ? &*changes : nullptr));
    if (outputs.wanted("MODEL"))
        outputs.addFile("MODEL", toJson(result.model));

    run.results["CHANGES_SUMMARY"] = changes ? changes->summary() : QString();
    run.results["EXPECTED_ERROR_KM"] = resultOf(result.expectedErrorKm);
    run.results["TURN_COUNT"] = static_cast<int>(result.turns.size());
    run.results["UNIT_COUNT"] = static_cast<int>(result.units.size());
    run.results["FITTED_SCALE_LON"] = result.fittedScales.lon;
    run.results["FITTED_SCALE_LAT"] = result.fittedScales.lat;
    run.results["PIVOT_LON"] = result.rotation.pivot().lon;
    run.results["PIVOT_LAT"] = result.rotation.pivot().lat;
    run.results["ANGLE"] = result.rotation.angle();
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
