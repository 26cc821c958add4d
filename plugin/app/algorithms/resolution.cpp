#include "core/catalogue/resolution.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/input/source.h"

namespace ptolemy::plugin {
namespace {

void runResolution(Run& run, Outputs& outputs) {
    const Table table = readTable(run, "INPUT");
    const int region = namedColumn(run, "REGION_FIELD").in(table);
    const Features features = readFeatures(run, table, Frame::Ancient, settingsFor(run, "INPUT"));
    if (!features.arePoints())
        refuseShapes(table);
    Catalogue values;
    for (const Features::Item& item : features.items)
        if (!item.geometry.isNull())
            values.push_back({.id = {},
                              .readings = {{asAncient(firstVertex(item.geometry))}},
                              .region = idText(item.row->values.value(region)).toStdString()});
    const auto resolutions = resolutionByRegion(values);
    run.progress(0.5);

    const auto sigmasOf = [](Sigmas sigma) -> Cells {
        return {{"sigma_lon", sigma.lon.value}, {"sigma_lat", sigma.lat.value}};
    };
    Layer points{features.wkbType, ancientCrs(table)};
    points.declare(sigmasOf({}));
    auto value = values.begin();
    for (const Features::Item& item : features.items) {
        if (item.geometry.isNull()) {
            points.addBlank();
            continue;
        }
        const PerAxis<Resolution>& own = resolutions.at(value->region);
        const AncientPoint position = (value++)->preferred();
        points.add(sigmasOf({own.lon.sigma(position.lon), own.lat.sigma(position.lat)}), item.geometry);
    }
    points.insertColumns(table, features.rows(), 0);
    outputs.addLayer("OUTPUT", points);

    const auto shareOf = [](const std::string& name, Axis axis, const Resolution& resolution,
                            std::size_t r) -> Cells {
        return {{"region", name},
                {"axis", axisSuffix(axis).mid(1).toLower()},
                {"resolution", 60.0 / resolutionDenominators[r]},
                {"share", resolution.shares()[r]},
                {"n", resolution.count()}};
    };
    Layer shares;
    shares.declare(shareOf({}, Axis::Lon, Resolution(), 0));
    for (const auto& [name, resolution] : resolutions)
        for (const Axis axis : axes)
            for (std::size_t r = 0; r < resolutionDenominators.size(); ++r)
                shares.add(shareOf(name, axis, resolution[axis], r));
    outputs.addLayer("SHARES", shares);
}

} // namespace

void defineResolution(Recipe& form) {
    form.describe("resolution", tr("Estimate the values' resolution"), Section::Analyse, runResolution);
    form.help = {
        tr("Estimates how finely the coordinates were given, from the frequencies of their fractions."),
        tr("Each value gets the standard deviation that its rounding implies: 5′ for a twelfth of a "
           "degree, up to 18′ for a whole one. This is the least error to expect. Rectify adds the rest "
           "by itself if it is given no sigmas.")};
    form.table({"INPUT", tr("Ancient places"),
                tr("Points or a table with the coordinates as transmitted, not corrected.")});
    defineRegionField(form, "INPUT");
    form.show(Shown::Advanced);
    defineInputColumns(form);
    form.show(Shown::Plain);
    form.layerOutput(
        {"OUTPUT", tr("Places with sigmas"), tr("The input with sigma_lon and sigma_lat in arc minutes.")},
        ProcessingSourceType::VectorPoint);
    form.layerOutput({"SHARES", tr("Shares of the resolutions"),
                      tr("For each region and axis, the share of values of each resolution.")},
                     ProcessingSourceType::Vector, Form::Need::ByDefault);
}

} // namespace ptolemy::plugin
