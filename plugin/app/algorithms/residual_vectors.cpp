#include "core/hypotheses/bisectors.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

#include <qgsprocessingoutputs.h>

namespace ptolemy::plugin {
namespace {

void runResidualVectors(Run& run, Outputs& outputs) {
    const PlaceInput places = settledPlaces(run);
    noteFirstChoices(run, places);
    const BisectorAnalysis result = analyseBisectors(
        places.ordered, idText(run.value("CENTRE_ID")).toStdString(), run.numbers("SCALE"), run);

    Layer vectors{WkbType::LineString, wgs84(), plainArrowStyle(unitColour(0), "name")};
    Layer bisectors{WkbType::LineString, wgs84(), lineStyle(QColor(0x88, 0x88, 0x88), true, {})};
    for (const ResidualVector& vector : result.vectors) {
        const Cells identity = {{"id", places.catalogue[vector.place].id},
                                {"name", places.nameOf(vector.place)}};
        const Cells miss = {{"miss_km", onlyIf(!vector.bisector.empty(), vector.missKm)}};
        const PerAxis<ArcMinutes> residual = equations::residual(vector.from, vector.to);
        if (bisectors.rows.empty())
            bisectors.declare(identity + miss);
        vectors.add(identity +
                        Cells{{"dlon", residual.lon.value},
                              {"dlat", residual.lat.value},
                              {"dist_km", distanceKm(vector.from, vector.to)}} +
                        miss,
                    lineThrough({plain(vector.from), plain(vector.to)}));
        if (!vector.bisector.empty())
            bisectors.add(identity + miss, lineThrough(vector.bisector));
    }
    const auto ifMet = [&](double value) { return onlyIf(result.meet, value); };
    Layer meeting{WkbType::Point, wgs84(), pointStyle(unitColour(5), {})};
    meeting.add({{"meet", result.meet},
                 {"miss_km", result.missKm},
                 {"stray", result.strayDegrees},
                 {"pivot_lon", ifMet(result.pivot.lon)},
                 {"pivot_lat", ifMet(result.pivot.lat)},
                 {"angle", ifMet(result.angle)},
                 {"scale_lon", result.scales.lon},
                 {"scale_lat", result.scales.lat},
                 {"centre", places.catalogue[result.centre].id},
                 {"verdict", result.verdict}},
                pointAt(plain(result.meeting)));
    outputs.addLayer("MEETING", meeting);
    outputs.addLayer("OUTPUT", vectors);
    outputs.addLayer("BISECTORS", bisectors);
    run.results = {{"MEET", result.meet},
                   {"MEETING_LON", result.meeting.lon},
                   {"MEETING_LAT", result.meeting.lat},
                   {"MISS_KM", result.missKm},
                   {"PIVOT_LON", resultOf(ifMet(result.pivot.lon))},
                   {"PIVOT_LAT", resultOf(ifMet(result.pivot.lat))},
                   {"ANGLE", resultOf(ifMet(result.angle))}};
}

} // namespace

void defineResidualVectors(Recipe& form) {
    form.describe("residualvectors", tr("Residual vectors and bisectors"), Section::Analyse,
                  runResidualVectors);
    form.help = {
        tr("Strang's way of looking for a pivot: lays the scaled ancient map over the modern one and "
           "bisects the residual vectors."),
        tr("If the places were turned about one point, all bisectors pass through it. The run finds "
           "where they best meet and says whether they really do. The result depends on the centre and "
           "the scales, so try several.")};
    defineLayers(form);
    form.text({"CENTRE_ID", tr("Id of the centre"),
               tr("The identified place at which the two maps are made to coincide. Choose one that you "
                  "think is not turned. By default the most central.")});
    defineScales(form);
    form.show(Shown::Advanced);
    defineColumns(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Residual vectors"),
                      tr("Arrows from the centred and scaled ancient position to the modern one.")},
                     ProcessingSourceType::VectorLine);
    form.layerOutput({"BISECTORS", tr("Bisectors"), tr("Each vector's perpendicular bisector.")},
                     ProcessingSourceType::VectorLine, Form::Need::ByDefault);
    form.layerOutput(
        {"MEETING", tr("Best meeting point"), tr("The point on the modern map, with the verdict.")},
        ProcessingSourceType::VectorPoint, Form::Need::ByDefault);
    form.output(new QgsProcessingOutputBoolean("MEET", tr("Whether the bisectors really meet")));
    form.numberOutput("MEETING_LON", tr("Best meeting point: modern longitude"));
    form.numberOutput("MEETING_LAT", tr("Best meeting point: modern latitude"));
    form.numberOutput("MISS_KM", tr("Median distance by which the bisectors miss it (km)"));
    form.numberOutput("PIVOT_LON", tr("Pivot's ancient longitude, if they meet"));
    form.numberOutput("PIVOT_LAT", tr("Pivot's ancient latitude, if they meet"));
    form.numberOutput("ANGLE", tr("Angle of the turn, if they meet"));
}

} // namespace ptolemy::plugin
