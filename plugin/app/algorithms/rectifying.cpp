#include "plugin/app/algorithms/rectifying.h"

#include "core/base/lists.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/publish/atlas/atlas_files.h"
#include "plugin/publish/atlas/atlas_layers.h"
#include "plugin/publish/atlas/linked_places.h"
#include "plugin/publish/atlas/map_figure.h"
#include "plugin/publish/atlas/sheet_plan.h"
#include "plugin/publish/report/reports.h"
#include "plugin/publish/report/turn_figure.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/records/renumbering.h"
#include "plugin/store/model_json.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {
namespace {

void logResult(Log& log, const std::vector<LocatedPlace>& records, const Rectification& result) {
    const Tally tally(records, [](const LocatedPlace& /*place*/) { return true; });
    log.note(tr("Places: %1.").arg(tally.gradesInWords()));
    const auto count = [&](Status status) {
        return std::ranges::count(result.places, status, &PlaceResult::status);
    };
    log.note(tr("Units: %1, with %2 consistent places; %3 gross errors and %4 unassigned are in none.")
                 .arg(result.units.size())
                 .arg(count(Status::Consistent))
                 .arg(count(Status::GrossError))
                 .arg(count(Status::Unassigned)));
    if (tally.contradictions + tally.of(Grade::Doubtful) > 0)
        log.note(tr("Sites that contradict their neighbours: %1. The report and a study's “Next doubtful” "
                    "say what to check first.")
                     .arg(tally.contradictions));
}

RectifySettings settingsOf(Log& log, const Parameters& parameters, const Tables& tables, const Places& places,
                           const std::optional<Rectifying::Earlier>& earlier, Memo* memo) {
    RectifySettings settings = readRectifySettings(parameters);
    log.brief = true;
    settings.memo = memo;
    settings.land = landToPredictOn(log, tables, parameters, places.sites());
    if (earlier)
        settings.earlierUnits = earlierUnits(earlier->places, places.records);
    return settings;
}

} // namespace

void Rectifying::define(Form& form) {
    using Need = Form::Need;
    form.fileOutput(
        {"MODEL", tr("Model"), tr("The fitted transformation, to apply to other layers and to maps.")},
        tr("JSON files (*.json)"), Need::OnRequest);
    defineMap(form);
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

std::optional<Rectifying::Earlier> Rectifying::readPrevious(Run& run, const Places& places) {
    if (!run.has("PREVIOUS"))
        return std::nullopt;
    const Table table = readTable(run, "PREVIOUS");
    Log silent(&run);
    Earlier earlier{placesIn(silent, table), tr("the previous run")};
    Renumbering(earlier.places, places.records).follow(earlier.places);
    if (earlierUnits(earlier.places, places.records).empty())
        fail(tr("%1 has none of the ids of %2, so it is no earlier result for these places.")
                 .arg(table.name, places.name));
    return earlier;
}

Rectifying::Rectifying(Log& log, const Parameters& settings, const Tables& tables, const PlaceInput& places,
                       std::optional<Earlier> earlier, QStringList inputs, Memo* memo)
    : log_(log), places_(places), earlier_(std::move(earlier)), inputs_(std::move(inputs)),
      settings_(settingsOf(log, settings, tables, places, earlier_, memo)),
      result_(rectify(places.ordered, settings_, log)), records_(locate(places, result_)),
      layers_(records_, result_), provinces_(settings.text("PROVINCES"), records_),
      credit_(settings.text("CREDITS")) {
    logResult(log, records_, result_);
    if (earlier_)
        log.note(changes_.emplace(earlier_->places, records_, earlier_->name, provinces_).summary);
}

Atlas& Rectifying::atlas() const {
    return atlas_ ? *atlas_ : atlas_.emplace(records_, result_.land.get(), inputs_);
}

Atlas& Rectifying::chosenAtlas() const {
    return provinces_.all() ? atlas() : part_ ? *part_ : part_.emplace(atlas().part(provinces_));
}

QByteArray Rectifying::map(const QString& ending, const Atlas& shown) const {
    // More units than a legend can list would be a diagnostic, and no answer.
    constexpr std::size_t mostUnits = 12;
    if (result_.units.size() > mostUnits || shown.whole != nullptr)
        return mapFile({shown, credit_}, ending, log_);
    const QgsRectangle extent = extentOfPlaces(shown, indexRun(shown.places.size()), MapFrame::Modern);
    const auto within = [&](Pair point) {
        return extent.contains(QgsPointXY(longitudeNear(point.lon, extent.center().x()), point.lat));
    };
    // An arrow from off the page would explain nothing, so such a place is marked at its site.
    Layer points = layers_.points(tableOf(records_), places_, true);
    Layer arrows = layers_.residuals();
    std::erase_if(arrows.rows, [&](const Row& arrow) {
        const QgsPolylineXY line = geometryOf(arrow).asPolyline();
        const bool outside = !within({line.first().x(), line.first().y()});
        for (Row& point : points.rows)
            if (outside && point.text(0) == arrow.text(0))
                point.wkb = wkbOf(QgsGeometry::fromPointXY(line.last()));
        return outside;
    });
    return mapFile(
        {.atlas = shown, .credit = credit_, .instead = {points, arrows, layers_.ellipses(), layers_.units()}},
        ending, log_);
}

QByteArray Rectifying::file(const QString& output, const QString& ending, const Atlas& shown) const {
    if (output == "MODEL")
        return toJson(result_.model);
    if (output == "LINKED_PLACES")
        return linkedPlaces(shown);
    if (output == "MAP")
        return map(ending, shown);
    if (output == "REPORT")
        return rectifyReport(log_, shown, places_, settings_, result_, changes());
    const TurnFigure figure(log_, shown, result_);
    return figureFile(figure.rows, figure.stories + figure.key, ending);
}

QVariantMap Rectifying::results() const {
    QVariantMap results;
    results["CHANGES_SUMMARY"] = changes_ ? changes_->summary : QString();
    results["EXPECTED_ERROR_KM"] = resultOf(result_.expectedErrorKm);
    results["TURN_COUNT"] = static_cast<int>(result_.turns.size());
    results["UNIT_COUNT"] = static_cast<int>(result_.units.size());
    results["FITTED_SCALE_LON"] = result_.fittedScales.lon;
    results["FITTED_SCALE_LAT"] = result_.fittedScales.lat;
    results["PIVOT_LON"] = result_.firstRotation().pivot().lon;
    results["PIVOT_LAT"] = result_.firstRotation().pivot().lat;
    results["ANGLE"] = result_.firstRotation().angle();
    return results;
}

} // namespace ptolemy::plugin
