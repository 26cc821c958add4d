#include "core/base/format.h"
#include "core/hypotheses/comparison.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/input/source.h"

namespace ptolemy::plugin {
namespace {

std::vector<Hypothesis> readHypotheses(const Run& run, const Table& table) {
    const int name = findColumn(table, Role::Name);
    const int lon = table.require("pivot_lon", "HYPOTHESES");
    const int lat = table.require("pivot_lat", "HYPOTHESES");
    const int angle = table.require("angle", "HYPOTHESES");
    std::vector<Hypothesis> hypotheses;
    forEachRow(run, table, [&](const Row& row) {
        const auto read = [&](int column) { return parseAngle(row.text(column).toStdString()); };
        hypotheses.push_back({(name < 0 ? QString::number(row.number) : row.text(name)).toStdString(),
                              Rotation({read(lon), read(lat)}, read(angle))});
    });
    return hypotheses;
}

void runCompareRotations(Run& run, Outputs& outputs) {
    const RotationSettings settings = readRotationSettings(run);
    const Table table = readTable(run, "HYPOTHESES");
    const std::vector<Hypothesis> hypotheses = readHypotheses(run, table);
    const PlaceInput places = turnedPlaces(run, settings.options);
    const std::vector<HypothesisFit> fits = compareRotations(places.ordered, hypotheses, settings, run);

    Layer layer;
    std::vector<const Row*> rows;
    for (std::size_t h = 0; h < fits.size(); ++h) {
        const RotationFit& fit = fits[h].fit;
        layer.add({{"name", qs(hypotheses[h].name)},
                   {"pivot_lon", fit.rotation.pivot().lon},
                   {"pivot_lat", fit.rotation.pivot().lat},
                   {"angle", fit.rotation.angle()},
                   {"shift_lon", fit.shift.lon},
                   {"shift_lat", fit.shift.lat},
                   {"scale_lon", fit.scales.lon},
                   {"scale_lat", fit.scales.lat},
                   {"n", fit.corrections.size()},
                   {"s0", fit.s0},
                   {"rms_km", fits[h].rmsKm},
                   {"test", fit.overall.statistic},
                   {"critical", fit.overall.critical},
                   {"passed", fit.overall.passed()},
                   {"p_value", fits[h].pValue},
                   {"rank", fits[h].rank},
                   {"p_free", fits[h].pAgainstFree}});
        rows.push_back(&table.rows[h]);
        const double against = fits[h].pAgainstFree.value_or(1);
        run.note(tr("Rank %1, %2: misfit %3 km, p = %4, against the free fit p = %5%6.")
                     .arg(QString::number(fits[h].rank), qs(hypotheses[h].name), qs(fixed(fits[h].rmsKm, 0)),
                          qs(fixed(fits[h].pValue, 4)), qs(fixed(against, 4)),
                          fit.overall.passed() && against >= settings.options.alpha ? QString()
                                                                                    : tr(", rejected")));
    }
    layer.insertColumns(table, rows, layer.width());
    outputs.addLayer("OUTPUT", layer);
}

} // namespace

void defineCompareRotations(Recipe& form) {
    form.describe("comparerotations", tr("Compare rival rotations"), Section::Analyse, runCompareRotations);
    form.help = {
        tr("Tests published or invented rotations against the data, each with the shift that suits it "
           "best."),
        tr("Without prior shifts or unturned control points, a shift makes up for a wrong pivot, and little "
           "but the angle is tested. The plugin's folder examples has the hypotheses that Marx discusses.")};
    defineLayers(form);
    form.table({"HYPOTHESES", tr("Hypotheses"),
                tr("A table with name, pivot_lon, pivot_lat and angle, in any notation.")});
    defineRotatedField(form, "ANCIENT");
    form.show(Shown::Advanced);
    defineRotationSettings(form);
    defineColumns(form);
    form.show(Shown::Plain);
    form.layerOutput(
        {"OUTPUT", tr("Compared hypotheses"), tr("Each hypothesis with its fit, p-value and rank.")},
        ProcessingSourceType::Vector);
}

} // namespace ptolemy::plugin
