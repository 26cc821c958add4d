#include "core/rotation/comparison.h"
#include "core/text/format.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/settings.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {
namespace {

void define(Form& form) {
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

void execute(Run& run, Outputs& outputs) {
    const RotationSettings settings = readRotationSettings(run);
    const Table table = readTable(run, "HYPOTHESES");
    const std::vector<Hypothesis> hypotheses = readHypotheses(run, table);
    const Places places = readTurnedPlaces(run);
    const std::vector<HypothesisFit> fits = compareRotations(places.catalogue, hypotheses, settings, run);

    Layer layer{fieldsOf(
        "name:text pivot_lon pivot_lat angle shift_lon shift_lat scale_lon scale_lat n:int s0 rms_km test "
        "critical passed:int p_value rank:int")};
    std::vector<const Row*> rows;
    for (std::size_t h = 0; h < fits.size(); ++h) {
        const RotationFit& fit = fits[h].fit;
        layer.add(
            QgsAttributes({qs(hypotheses[h].name), fit.rotation.pivot().lon, fit.rotation.pivot().lat,
                           fit.rotation.angle(), fit.shift.lon, fit.shift.lat, fit.scales.lon, fit.scales.lat,
                           static_cast<int>(fit.corrections.size()), fit.s0, fits[h].rmsKm,
                           fit.overall.statistic, fit.overall.critical, fit.overall.passed() ? 1 : 0,
                           fits[h].pValue, static_cast<int>(fits[h].rank)}));
        rows.push_back(&table.rows[h]);
        run.log(concat("Rank ", fits[h].rank, ", ", hypotheses[h].name, ": misfit ", fixed(fits[h].rmsKm, 0),
                       " km, p = ", fixed(fits[h].pValue, 4), fit.overall.passed() ? "." : ", rejected."));
    }
    layer.insertColumns(table, rows, layer.fields.count());
    outputs.addLayer("OUTPUT", layer);
}

} // namespace

Recipe compareRotationsRecipe() {
    return {"comparerotations",
            tr("Compare rival rotations"),
            Section::Analyse,
            {tr("Tests published or invented rotations against the data, each with the shift that suits it "
                "best."),
             tr("Without prior shifts or unturned control points, a shift makes up for a wrong pivot, and "
                "little but "
                "the angle is tested. The plugin's folder examples has the hypotheses that Marx discusses.")},
            define,
            execute};
}

} // namespace ptolemy::plugin
