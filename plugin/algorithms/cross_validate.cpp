#include "core/text/format.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/files/peers/georeferencers.h"
#include "plugin/input/settings.h"
#include "plugin/report/reports.h"
#include "plugin/styles/palette.h"
#include "plugin/styles/styles.h"

#include <QThreadPool>

#include <future>

namespace ptolemy::plugin {
namespace {

void define(Form& form) {
    defineLayers(form);
    form.integer({"FOLDS", tr("Folds"),
                  tr("The identifications are dealt into this many groups, and each is withheld in turn.")},
                 10, 2, 10000);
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
    form.numberOutput("COVERAGE", tr("Share of withheld places inside its ellipses"));
}

Layer withheldLayer(const Places& places, const CrossValidation& result, const MethodScore& chosen) {
    QString fields = "id:text name:text match:text fold:int lon_rect lat_rect dist_km ell_major ell_minor "
                     "ell_azim inside:int";
    // Short enough for a Shapefile.
    const QMap<QString, QString> columns = {{"polynomial1", "poly1"}, {"polynomial2", "poly2"},
                                            {"polynomial3", "poly3"}, {"thin_plate_spline", "tps"},
                                            {"triangulation", "tin"}, {"three_neighbours", "near3"},
                                            {"collocation", "colloc"}};
    for (const MethodScore& method : result.methods)
        fields += " km_" + columns.value(qs(method.name), qs(method.name));
    Layer layer{fieldsOf(fields), WkbType::Point, wgs84(), pointStyle(unitColour(0), "name")};
    for (std::size_t k = 0; k < result.places.size(); ++k) {
        const WithheldPlace& withheld = result.places[k];
        const Place& place = places.catalogue[withheld.place];
        QgsAttributes values({qs(place.id), places.name(withheld.place),
                              cell(place.candidates[withheld.candidate].name),
                              static_cast<int>(withheld.fold) + 1});
        const std::optional<Trial>& trial = chosen.trials[k];
        if (trial && trial->ellipse)
            values << trial->position.lon << trial->position.lat << trial->km << trial->ellipse->major
                   << trial->ellipse->minor << trial->ellipse->azimuth << (trial->covered ? 1 : 0);
        else
            values << QgsAttributes(7, QVariant());
        for (const MethodScore& method : result.methods)
            values << (method.trials[k] ? method.trials[k]->km : cell(std::nullopt));
        layer.add(values, trial ? pointAt(plain(trial->position)) : QgsGeometry());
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

void execute(Run& run, Outputs& outputs) {
    const RectifySettings settings = readRectifySettings(run);
    const auto folds = static_cast<std::size_t>(run.number("FOLDS").value_or(0));
    const Places places = readPlaces(run);
    const CrossValidation result =
        crossValidate(places.catalogue, settings, folds, cancellable(georeferencers(), run), run);
    const MethodScore& chosen = result.methods[result.chosen];

    Layer methods{fieldsOf("method:text n:int median_km mean_km p90_km coverage")};
    for (const MethodScore& method : result.methods) {
        const auto figure = [&](double value) { return method.count > 0 ? value : cell(std::nullopt); };
        methods.add(
            QgsAttributes({qs(method.name), static_cast<int>(method.count), figure(method.medianKm),
                           figure(method.meanKm), figure(method.percentile90Km), cell(method.coverage)}));
        if (method.count > 0)
            run.log(concat(
                method.name, ": median ", fixed(method.medianKm, 1), " km, mean ", fixed(method.meanKm, 1),
                " km, 90th percentile ", fixed(method.percentile90Km, 1), " km",
                method.coverage ? concat(", coverage ", fixed(100 * *method.coverage, 0), "%.") : "."));
    }
    outputs.addLayer("OUTPUT", withheldLayer(places, result, chosen));
    outputs.addLayer("METHODS", methods);
    if (outputs.wanted("REPORT"))
        outputs.addFile("REPORT", validationReport(run, places, settings, result));
    run.results["MEDIAN_KM"] = chosen.count > 0 ? chosen.medianKm : cell(std::nullopt);
    run.results["COVERAGE"] = cell(chosen.coverage);
}

} // namespace

Recipe crossValidateRecipe() {
    return {
        "crossvalidate",
        tr("Cross-validate the predictions"),
        Section::Rectify,
        {tr("Measures how well unidentified places are located, by withholding known ones from the whole "
            "analysis."),
         tr("The same places are predicted by GDAL's polynomials and thin plate spline, by triangulation and "
            "by the "
            "shift of the three nearest control points. Errors are distances to the identification, so wrong "
            "identifications count against every method; compare medians.")},
        define,
        execute};
}

} // namespace ptolemy::plugin
