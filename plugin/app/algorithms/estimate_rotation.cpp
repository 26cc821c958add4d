#include "core/rectify/jackknife.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

#include <qgsprocessingoutputs.h>

namespace ptolemy::plugin {
namespace {

constexpr std::array<const char*, 5> quantities = {"PIVOT_LON", "PIVOT_LAT", "ANGLE", "SHIFT_LON",
                                                   "SHIFT_LAT"};

/// With the units that a search finds under this rotation.
finding::RotationByUnits byUnitsOf(Log& log, const Places& places, const RotationEstimate& estimate) {
    const Rotation& rotation = estimate.fit.rotation;
    Log silent(&log);
    std::optional<finding::RotationByUnits> found;
    try {
        const Rectification result = rectify(places.ordered,
                                             {.pivot = {rotation.pivot().lon, rotation.pivot().lat},
                                              .angle = rotation.angle(),
                                              .turnedKnown = true,
                                              .scales = estimate.options.scales,
                                              .onlyFor = std::vector<bool>(places.ordered.size())},
                                             silent);
        found = rotationByUnits(estimate, places.ordered, result);
    } catch (const Error&) {
        found.reset(); // the places form no units
    }
    if (found)
        log.decided(*found);
    else
        log.note(
            tr("The places form too few units to leave these out in turn, so the standard deviations are "
               "only the paper's, which are too small."));
    return found.value_or(finding::RotationByUnits());
}

void runEstimateRotation(Run& run, Outputs& outputs) {
    const RotationSettings settings = readRotationSettings(run);
    const PlaceInput places = turnedPlaces(run, settings.options);
    const RotationEstimate estimate = estimateRotation(places.ordered, settings, run);
    const RotationFit& fit = estimate.fit;
    const AncientPoint pivot = fit.rotation.pivot();
    const finding::RotationByUnits byUnits = byUnitsOf(run, places, estimate);
    const Sigmas pivotByUnits = byUnits.pivotSd.value_or(Sigmas());
    run.progress(0.9);

    const std::array<std::pair<double, ArcMinutes>, 5> values = {{{pivot.lon, fit.pivotSd.lon},
                                                                  {pivot.lat, fit.pivotSd.lat},
                                                                  {fit.rotation.angle(), fit.angleSd},
                                                                  {fit.shift.lon, fit.shiftSd.lon},
                                                                  {fit.shift.lat, fit.shiftSd.lat}}};
    for (std::size_t i = 0; i < values.size(); ++i) {
        run.results[quantities[i]] = values[i].first;
        run.results[QString(quantities[i]) + "_SD"] = values[i].second.value;
    }
    run.results["FITTED_SCALE_LON"] = fit.scales.lon;
    run.results["FITTED_SCALE_LAT"] = fit.scales.lat;
    run.results["S0"] = fit.s0;
    run.results["PASSED"] = fit.overall.made ? QVariant(fit.overall.passed()) : QVariant();
    if (!fit.overall.made)
        run.note(tr("The overall test is not made: with sigmas estimated from the same places it could not "
                    "fail. Give SIGMA_LON and SIGMA_LAT to make it."));
    run.results["WEAK_PIVOT"] = fit.weakPivot;

    const QColor colour = unitColour(5);
    Layer point{WkbType::Point, ancientCrs(places.ancient), pointStyle(colour, {})};
    point.add({{"pivot_lon", pivot.lon},
               {"sd_plon", fit.pivotSd.lon.value},
               {"pivot_lat", pivot.lat},
               {"sd_plat", fit.pivotSd.lat.value},
               {"angle", fit.rotation.angle()},
               {"sd_angle", fit.angleSd.value},
               {"shift_lon", fit.shift.lon},
               {"sd_slon", fit.shiftSd.lon.value},
               {"shift_lat", fit.shift.lat},
               {"sd_slat", fit.shiftSd.lat.value},
               {"n", estimate.controls.size()},
               {"s0", fit.s0},
               {"test", fit.overall.statistic},
               {"critical", fit.overall.critical},
               {"passed", onlyIf(fit.overall.made, fit.overall.passed())},
               {"weak", fit.weakPivot},
               {"usd_angle", onlyIf(byUnits.units > 0, byUnits.angleSd.value)},
               {"usd_plon", onlyIf(byUnits.pivotSd.has_value(), pivotByUnits.lon.value)},
               {"usd_plat", onlyIf(byUnits.pivotSd.has_value(), pivotByUnits.lat.value)}},
              pointAt(plain(pivot)));
    outputs.addLayer("PIVOT", point);

    const Ellipse& arc = fit.pivotEllipse;
    Layer ellipse{WkbType::Polygon, crsOf(point),
                  areaStyle(QColor(colour.red(), colour.green(), colour.blue(), 50), colour)};
    ellipse.add({{"prob", settings.options.probability},
                 {"major", 60 * arc.major},
                 {"minor", 60 * arc.minor},
                 {"azimuth", arc.azimuth}},
                ellipseAround(asModern(plain(pivot)),
                              {arc.major * kmPerDegree, arc.minor * kmPerDegree, arc.azimuth}));
    outputs.addLayer("ELLIPSE", ellipse);
    if (outputs.wanted("REPORT"))
        outputs.addFile("REPORT", rotationReport(run, places, estimate));
}

} // namespace

void defineEstimateRotation(Recipe& form) {
    form.describe("estimaterotation", tr("Estimate a rotation"), Section::Analyse, runEstimateRotation);
    form.help = {
        tr("Adjusts the pivot, the angle and the average shift of turned places, with their uncertainties."),
        tr("Pivot and shift can stand in for each other. To tell them apart, give prior shifts, or include "
           "unturned places nearby and mark the turned ones. Otherwise the log says that the pivot is "
           "weakly determined.")};
    defineLayers(form);
    defineRotatedField(form, "ANCIENT");
    form.show(Shown::Advanced);
    form.text({"ANGLE", tr("Fixed angle"),
               tr("Holds the angle of the distortion, anticlockwise positive. Estimated if empty.")});
    defineRotationSettings(form);
    defineProbability(form);
    defineColumns(form);
    form.show(Shown::Plain);
    form.layerOutput({"PIVOT", tr("Pivot"), tr("The pivot in the ancient frame, with all adjusted values.")},
                     ProcessingSourceType::VectorPoint, Form::Need::ByDefault);
    form.layerOutput(
        {"ELLIPSE", tr("Pivot's ellipse"), tr("The pivot's confidence ellipse in the ancient frame.")},
        ProcessingSourceType::VectorPolygon, Form::Need::ByDefault);
    defineReport(form);
    const QStringList titles = {tr("Pivot's longitude"), tr("Pivot's latitude"), tr("Angle"),
                                tr("Average shift in longitude"), tr("Average shift in latitude")};
    for (int i = 0; i < titles.size(); ++i) {
        form.numberOutput(quantities[i], titles[i] + tr(" (degrees)"));
        form.numberOutput(QString(quantities[i]) + "_SD",
                          titles[i] + tr(": standard deviation (arc minutes)"));
    }
    form.numberOutput("FITTED_SCALE_LON", tr("Scale of longitude, postulated or adjusted"));
    form.numberOutput("FITTED_SCALE_LAT", tr("Scale of latitude, postulated or adjusted"));
    form.numberOutput("S0", tr("Standard deviation of unit weight"));
    form.output(new QgsProcessingOutputBoolean(
        "PASSED", tr("Whether the overall test is passed; empty if it is not made")));
    form.output(new QgsProcessingOutputBoolean("WEAK_PIVOT", tr("Whether the data leave the pivot open")));
}

} // namespace ptolemy::plugin
