#include "plugin/publish/report/figure.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

QString meaningOf(const MethodScore& method) {
    const QMap<QString, QString> meanings = {
        {"auto", tr("Ours: collocation or units, whichever predicts the other places better")},
        {"units", tr("The paper's: the transformation of the unit around the place")},
        {"collocation", tr("Ours: a smooth field that discounts doubtful identifications")},
        {"polynomial1", tr("GDAL's affine transformation")},
        {"polynomial2", tr("GDAL's quadratic polynomial")},
        {"polynomial3", tr("GDAL's cubic polynomial")},
        {"thin_plate_spline", tr("The thin plate spline, as GDAL has it")},
        {"triangulation", tr("Linear within Delaunay triangles, three neighbours outside them")},
        {"three_neighbours", tr("The three nearest places' shifts, weighted by inverse distance")}};
    return meanings.value(qs(method.name));
}

QStringList findingsOf(const RectifySettings& settings, const CrossValidation& result) {
    const MethodScore& chosen = result.methods[result.chosen];
    QStringList list{tr("%1 identified places were withheld in %2 groups, and predicted by a whole new "
                        "analysis of the rest.")
                         .arg(result.places.size())
                         .arg(result.folds)};
    if (result.expectedErrorKm)
        list.prepend(tr("For the unidentified places, expect a median error of %1 km. The figures below are "
                        "for identified ones, which may lie much nearer to a control point.")
                         .arg(decimal(*result.expectedErrorKm)));
    if (!chosen.coverage)
        return list << tr("The method %1 could predict none of them.").arg(qs(chosen.name));
    list << tr("The method %1 missed half of them by less than %2 km, and nine in ten by less than %3 km.")
                .arg(qs(chosen.name), decimal(chosen.medianKm), decimal(chosen.percentile90Km));
    const MethodScore* best = nullptr;
    for (const MethodScore& method : result.methods)
        if (!method.coverage && method.count == result.places.size() &&
            (best == nullptr || method.medianKm < best->medianKm))
            best = &method;
    if (best != nullptr)
        list << tr("The best of the usual georeferencers, %1, has a median error of %2 km.")
                    .arg(qs(best->name), decimal(best->medianKm));
    const double p = settings.probability;
    return list << tr("The %1 ellipses held %2 of the withheld places. Chance alone moves that share by %3 "
                      "points for this many places, and by more where neighbours are withheld together.")
                       .arg(percent(p), decimal(100 * *chosen.coverage) + '%',
                            decimal(200 * std::sqrt(p * (1 - p) / static_cast<double>(chosen.count))));
}

} // namespace

QByteArray validationReport(const Log& log, const Places& places, const RectifySettings& settings,
                            const CrossValidation& result) {
    Page page(tr("Cross-validation of the predictions"));
    page.findings(findingsOf(settings, result), log);
    page.warnings(log);

    page.section(tr("Methods"));
    Page::Rows rows;
    for (const MethodScore& method : result.methods) {
        const auto figure = [&](double km) {
            return method.count > 0 ? decimal(km, 1) : QStringLiteral("–");
        };
        rows.push_back({qs(method.name), meaningOf(method), QString::number(method.count),
                        figure(method.medianKm), figure(method.meanKm), figure(method.percentile90Km),
                        method.coverage ? decimal(100 * *method.coverage) + '%' : QStringLiteral("–")});
    }
    page.table(tr("Errors in km: the distance along the ellipsoid from the prediction to the withheld "
                  "identification."),
               {{tr("Method"), {}, false},
                {tr("What it is"), {}, false},
                {"n", tr("The places that it could predict.")},
                {tr("Median"), tr("Half of the errors are smaller.")},
                {tr("Mean"), tr("Their average, which wrong identifications inflate.")},
                {tr("90th percentile"), tr("Nine in ten are smaller.")},
                {tr("Coverage"), tr("The share of places inside their ellipse.")}},
               rows);

    page.section(tr("Places"));
    const MethodScore& chosen = result.methods[result.chosen];
    const auto truthOf = [&](const WithheldPlace& withheld) -> const Candidate& {
        return places.catalogue[withheld.place].candidates[withheld.candidate];
    };
    const std::vector<Pair> frame =
        pointsOf(result.places, [&](const WithheldPlace& withheld) { return truthOf(withheld).position; });
    Figure figure(tr("Errors of the method %1").arg(qs(chosen.name)), frame, 0.5);
    figure.coastline();
    const bool crowded = result.places.size() > 300;
    rows.clear();
    for (std::size_t k = 0; k < result.places.size(); ++k) {
        const std::optional<Trial>& trial = chosen.trials[k];
        const WithheldPlace& withheld = result.places[k];
        if (!trial)
            continue;
        const QColor colour = unitColour(trial->covered ? 0 : 5);
        figure.arrow(plain(trial->position), plain(truthOf(withheld).position), colour, crowded ? 0.4 : 1);
        figure.mark(plain(trial->position), trial->covered ? Figure::Mark::Circle : Figure::Mark::Square,
                    colour, crowded ? 1.6 : 3, places.nameOf(withheld.place));
        rows.push_back({Page::passageOf(places.records[withheld.place]),
                        Page::labelOf(places.records[withheld.place]), qs(truthOf(withheld).name),
                        QString::number(withheld.fold + 1), decimal(trial->km),
                        trial->covered ? tr("yes") : tr("no")});
    }
    page.figure({figure},
                tr("Each arrow runs from the prediction to the withheld identification. Blue circles: inside "
                   "the ellipse. Red squares: outside. Coastline: Natural Earth, as supplied with QGIS."));
    page.placeTable(tr("The withheld places."),
                    {{tr("Identification"),
                      tr("Among several candidates, the one that a run on all places chooses."), false},
                     {tr("Fold"), tr("The group that it was withheld with.")},
                     {"km", tr("Its error.")},
                     {tr("Inside"), tr("Whether its ellipse held it."), false}},
                    rows);
    return page.finish(log, places.records);
}

} // namespace ptolemy::plugin
