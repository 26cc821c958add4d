#include "plugin/pipeline/rectifying.h"

#include "plugin/atlas/atlas_layers.h"
#include "plugin/atlas/linked_places.h"
#include "plugin/atlas/sheet_plan.h"
#include "plugin/files/model/model_json.h"
#include "plugin/input/land.h"
#include "plugin/input/settings.h"
#include "plugin/print/map_image.h"
#include "plugin/report/reports.h"
#include "plugin/report/turn_figure.h"

#include <numeric>

namespace ptolemy::plugin {
namespace {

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

} // namespace

void Rectifying::define(Form& form) {
    using Need = Form::Need;
    form.fileOutput(
        {"MODEL", tr("Model"), tr("The fitted transformation, to apply to other layers and to maps.")},
        tr("JSON files (*.json)"), Need::OnRequest);
    form.fileOutput({"MAP", tr("Map"),
                     tr("A figure with legend, scale bar and graticule: PNG, SVG or PDF, by its ending.")},
                    tr("PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)"), Need::OnRequest);
    form.fileOutput({"FIGURE", tr("Figure"),
                     tr("The figure of the paper: each turned block as Ptolemy has it, turned back, and on "
                        "the real coast.")},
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

const QStringList& Rectifying::fileNames() {
    static const QStringList names = {"REPORT", "MODEL", "MAP", "FIGURE", "LINKED_PLACES"};
    return names;
}

void Rectifying::checkEndings(const Outputs& outputs) {
    for (const char* name : {"MAP", "FIGURE"})
        if (outputs.wanted(name) && !isMapFormat(outputs.endingOf(name)))
            fail(tr("%1 must end in .png, .svg or .pdf, not in .%2.").arg(name, outputs.endingOf(name)));
}

Rectifying::Rectifying(Run& run, const Places& places, Memo* memo)
    : run_(run), places_(places), settings_(readRectifySettings(run)), result_(compute(memo)),
      layers_(places, result_) {}

Rectification Rectifying::compute(Memo* memo) {
    settings_.memo = memo;
    settings_.land = readLand(run_, places_.sites());
    if (!run_.snapshot("PREVIOUS").uri.isEmpty())
        settings_.earlierUnits = changes_.emplace(run_, places_).earlierUnits();
    Rectification result = rectify(places_.ordered, settings_, run_);
    logUnits(run_, places_, result);
    if (changes_) {
        changes_->compareWith(result);
        run_.note(changes_->summary());
    }
    return result;
}

Atlas& Rectifying::atlas() const {
    return atlas_ ? *atlas_ : atlas_.emplace(places_, result_);
}

QByteArray Rectifying::map(const QString& ending) const {
    // More units than a legend can list would be a diagnostic, and no answer.
    constexpr std::size_t mostUnits = 12;
    const bool located = result_.units.size() > mostUnits;
    std::vector<std::size_t> all(result_.places.size());
    std::iota(all.begin(), all.end(), 0);
    const QgsRectangle extent = extentOfPlaces(atlas(), all, MapFrame::Modern);
    const auto within = [&](Pair point) {
        return extent.contains(QgsPointXY(longitudeNear(point.lon, extent.center().x()), point.lat));
    };
    std::vector<Pair> shown;
    for (const AtlasPlace& place : atlas().places)
        for (const Pair point : {place.at(MapFrame::Modern), plain(place.computed)})
            if (within(point))
                shown.push_back(point);
    if (located)
        return renderMap({placesLayer(atlas(), MapFrame::Modern)}, shown, ending, run_);

    // An arrow from off the page would explain nothing, so such a place is marked at its site.
    Layer points = layers_.points(true);
    Layer arrows = layers_.residuals();
    const int id = points.fields.indexFromName("id");
    for (int k = static_cast<int>(arrows.features.size()) - 1; k >= 0; --k)
        if (const QgsPolylineXY line = arrows.features[k].geometry().asPolyline();
            !within({line.first().x(), line.first().y()})) {
            for (QgsFeature& point : points.features)
                if (point.attribute(id) == arrows.features[k].attribute(0))
                    point.setGeometry(QgsGeometry::fromPointXY(line.last()));
            arrows.features.removeAt(k);
        }
    return renderMap({points, arrows, layers_.ellipses(), layers_.units()}, shown, ending, run_);
}

QByteArray Rectifying::file(const QString& output, const QString& ending) const {
    if (output == "MODEL")
        return toJson(result_.model);
    if (output == "LINKED_PLACES")
        return linkedPlaces(places_, atlas());
    if (output == "MAP")
        return map(ending);
    const TurnFigure figure(run_, atlas(), result_);
    return output == "FIGURE"
               ? figureFile(figure.rows, figure.stories + figure.key, ending)
               : rectifyReport(run_, places_, settings_, result_, figure, changes(), atlas().sourcesUsed());
}

QVariantMap Rectifying::results() const {
    QVariantMap results;
    results["CHANGES_SUMMARY"] = changes_ ? changes_->summary() : QString();
    results["EXPECTED_ERROR_KM"] = resultOf(result_.expectedErrorKm);
    results["TURN_COUNT"] = static_cast<int>(result_.turns.size());
    results["UNIT_COUNT"] = static_cast<int>(result_.units.size());
    results["FITTED_SCALE_LON"] = result_.fittedScales.lon;
    results["FITTED_SCALE_LAT"] = result_.fittedScales.lat;
    results["PIVOT_LON"] = result_.rotation.pivot().lon;
    results["PIVOT_LAT"] = result_.rotation.pivot().lat;
    results["ANGLE"] = result_.rotation.angle();
    return results;
}

} // namespace ptolemy::plugin
