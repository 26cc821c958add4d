#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/app/study/study_places.h"
#include "plugin/pipeline/georeferencers.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

#include <QThreadPool>

#include <future>

namespace ptolemy::plugin {
namespace {

Layer withheldLayer(const Places& places, const CrossValidation& result, const MethodScore& chosen) {
    // Short enough for a Shapefile.
    const QMap<QString, QString> columns = {{"polynomial1", "poly1"}, {"polynomial2", "poly2"},
                                            {"polynomial3", "poly3"}, {"thin_plate_spline", "tps"},
                                            {"triangulation", "tin"}, {"three_neighbours", "near3"},
                                            {"collocation", "colloc"}};
    Layer layer{WkbType::Point, wgs84(), pointStyle(outsiderColour, "name")};
    for (std::size_t k = 0; k < result.places.size(); ++k) {
        const WithheldPlace& withheld = result.places[k];
        const Place& place = places.catalogue[withheld.place];
        const bool made = chosen.trials[k].has_value();
        const Trial trial = chosen.trials[k].value_or(Trial());
        const Ellipse ellipse = trial.ellipse.value_or(Ellipse());
        Cells cells = {{"id", place.id},
                       {"name", places.nameOf(withheld.place)},
                       {"match", place.candidates[withheld.candidate].name},
                       {"fold", withheld.fold + 1},
                       {"lon_rect", onlyIf(made, trial.position.lon)},
                       {"lat_rect", onlyIf(made, trial.position.lat)},
                       {"dist_km", onlyIf(made, trial.km)},
                       {"ell_major", onlyIf(made, ellipse.major)},
                       {"ell_minor", onlyIf(made, ellipse.minor)},
                       {"ell_azim", onlyIf(made, ellipse.azimuth)},
                       {"inside", onlyIf(made, trial.covered)}};
        for (const MethodScore& method : result.methods)
            cells.emplace_back("km_" + columns.value(qs(method.name), qs(method.name)).toStdString(),
                               onlyIf(method.trials[k].has_value(), method.trials[k].value_or(Trial()).km));
        layer.add(cells, made ? pointAt(plain(trial.position)) : QgsGeometry());
    }
    return layer;
}

/// GDAL's spline cannot be interrupted, so peers run on another thread, which Cancel leaves to finish alone.
std::vector<Peer> cancellable(std::vector<Peer> peers, const Monitor& monitor) {
    static QThreadPool pool;
    for (Peer& peer : peers)
        peer.predict = [predict = peer.predict, &monitor](const std::vector<Link>& links,
                                                          const std::vector<AncientPoint>& targets) {
            const auto task = std::make_shared<std::packaged_task<std::vector<ModernPoint>()>>(
                [=] { return predict(links, targets); });
            auto positions = task->get_future();
            pool.start([task] { (*task)(); });
            while (positions.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
                monitor.throwIfCancelled();
            return positions.get();
        };
    return peers;
}

/// `rectifying` has the settings of the rectification, and `tables` its land.
void validatePlaces(Run& run, const Parameters& rectifying, const Tables& tables, const PlaceInput& places,
                    Outputs& outputs) {
    RectifySettings settings = readRectifySettings(rectifying);
    settings.land = landToPredictOn(run, tables, rectifying, places.sites());
    Folding folding{static_cast<std::size_t>(run.number("FOLDS").value_or(0)),
                    run.choice("FOLDING") == "spatial"};
    if (const int column = namedColumn(run, "FOLD_FIELD").in(places.ancient); column >= 0)
        for (std::size_t i = 0; i < places.catalogue.size(); ++i)
            folding.groups.push_back(idText(places.row(i).values.value(column)).toStdString());
    const CrossValidation result =
        crossValidateBy(places.ordered, settings, folding, cancellable(georeferencers(), run), run);
    const MethodScore& chosen = result.methods[result.chosen];
    if (const std::size_t unscored = places.ordered.identified().size() - result.places.size(); unscored > 0)
        run.caution(
            tr("Only the %1 given identifications are scored. The %2 machine matches serve as control "
               "points, and if the given ones helped to find them, the errors are somewhat too small.")
                .arg(result.places.size())
                .arg(unscored));
    else if (places.catalogue[result.places.front().place].candidates.front().matched)
        run.caution(tr("The identifications are machine matches, which were chosen because they fit. So the "
                       "errors are too small."));

    Layer methods;
    for (const MethodScore& method : result.methods) {
        const bool any = method.count > 0;
        methods.add({{"method", method.name},
                     {"n", method.count},
                     {"median_km", onlyIf(any, method.medianKm)},
                     {"mean_km", onlyIf(any, method.meanKm)},
                     {"p90_km", onlyIf(any, method.percentile90Km)},
                     {"coverage", method.coverage}});
        if (any)
            run.note(tr("%1: median %2 km, mean %3 km, 90th percentile %4 km%5.")
                         .arg(qs(method.name), decimal(method.medianKm, 1), decimal(method.meanKm, 1),
                              decimal(method.percentile90Km, 1),
                              method.coverage ? tr(", coverage %1%").arg(decimal(100 * *method.coverage))
                                              : QString()));
    }
    outputs.addLayer("OUTPUT", withheldLayer(places, result, chosen));
    outputs.addLayer("METHODS", methods);
    if (outputs.wanted("REPORT"))
        outputs.addFile("REPORT", validationReport(run, places, settings, result));
    run.results["MEDIAN_KM"] = resultOf(onlyIf(chosen.count > 0, chosen.medianKm));
    run.results["EXPECTED_ERROR_KM"] = resultOf(result.expectedErrorKm);
    run.results["COVERAGE"] = resultOf(chosen.coverage);
}

void runCrossValidate(Run& run, Outputs& outputs) {
    const QString path = run.text("STUDY");
    const int layers =
        static_cast<int>(!run.text("ANCIENT").isEmpty()) + static_cast<int>(!run.text("MODERN").isEmpty());
    if (layers != (path.isEmpty() ? 2 : 0))
        fail(tr("Give ANCIENT and MODERN, or else STUDY alone."));
    if (path.isEmpty()) {
        readRectifySettings(run); // a wrong setting is refused before the tables are read
        return validatePlaces(run, run, tablesOf(run, run), settledPlaces(run), outputs);
    }
    if (!isStudy(path))
        fail(tr("STUDY: \"%1\" is no study.").arg(path));
    run.inputs.push_back(Location::ofFile(path));
    Study study(path, run.context());
    const Parameters settings = study.parameters();
    run.settings = settings.listed();
    validatePlaces(run, settings, study.inputs->tables(),
                   placesOf(run, study, readGivenDecisions(run, study.decisions)).places, outputs);
}

} // namespace

void defineCrossValidate(Recipe& form) {
    form.describe("crossvalidate", tr("Cross-validate the predictions"), Section::Rectify, runCrossValidate);
    form.help = {
        tr("Measures how well unidentified places are located, by withholding known ones from the whole "
           "analysis."),
        tr("The same places are predicted by GDAL's polynomials and thin plate spline, by triangulation "
           "and by the shift of the three nearest control points. Errors are distances to the "
           "identification, so wrong identifications count against every method; compare medians.")};
    defineLayers(form, true);
    form.file({"STUDY", tr("Or a study"),
               tr("In place of the two layers. Its inputs, settings and decisions are used, and it is not "
                  "changed.")},
              tr("GeoPackage files (*.gpkg)"), true);
    form.integer({"FOLDS", tr("Folds"),
                  tr("The identifications are dealt into this many groups, and each is withheld in turn.")},
                 10, 2, 10000);
    form.choice({"FOLDING", tr("Folding"),
                 tr("random withholds scattered places, which shows the error beside control points. spatial "
                    "withholds whole districts, which shows it far from them.")},
                {"random", "spatial"});
    form.field({"FOLD_FIELD", tr("Column with groups to withhold"),
                tr("A column of the ancient layer, such as the province. Places that share a value are "
                   "withheld together, whatever FOLDING says.")},
               "ANCIENT");
    defineRectifySettings(form);
    form.layerOutput({"OUTPUT", tr("Withheld places"),
                      tr("Each identified place where it was predicted without its identification, with the "
                         "error of every method.")},
                     ProcessingSourceType::VectorPoint);
    form.layerOutput(
        {"METHODS", tr("Methods"),
         tr("Median, mean and 90th percentile of each method's errors, and its ellipses' coverage.")},
        ProcessingSourceType::Vector, Form::Need::ByDefault);
    defineReport(form);
    form.numberOutput("MEDIAN_KM", tr("Median error of the chosen prediction (km)"));
    form.numberOutput("EXPECTED_ERROR_KM", tr("Median error to expect for the unidentified places (km)"));
    form.numberOutput("COVERAGE", tr("Share of withheld places inside its ellipses"));
}

} // namespace ptolemy::plugin
