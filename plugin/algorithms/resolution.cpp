#include "core/catalogue/resolution.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/features.h"
#include "plugin/input/settings.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {
namespace {

void define(Form& form) {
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

void execute(Run& run, Outputs& outputs) {
    const Table table = readTable(run, "INPUT");
    const int region = namedColumn(run, table, "REGION_FIELD");
    const Features features = readFeatures(run, table, Frame::Ancient);
    if (!features.arePoints())
        fail(tr("%1 holds lines or polygons, but points are needed.").arg(table.name));
    Catalogue values;
    for (const Features::Item& item : features.items)
        values.push_back({.id = {},
                          .readings = {{asAncient(firstVertex(item.geometry))}},
                          .region = idText(item.row->values.value(region)).toStdString()});
    const auto resolutions = resolutionByRegion(values);
    run.progress(0.5);

    Layer points{fieldsOf("sigma_lon sigma_lat"), features.wkbType, ancientCrs(table)};
    for (std::size_t i = 0; i < values.size(); ++i) {
        const PerAxis<Resolution>& own = resolutions.at(values[i].region);
        points.add(QgsAttributes(QVector<QVariant>{own.lon.sigma(values[i].preferred().lon).value,
                                                   own.lat.sigma(values[i].preferred().lat).value}),
                   features.items[i].geometry);
    }
    points.insertColumns(table, features.rows(), 0);
    outputs.addLayer("OUTPUT", points);

    Layer shares{fieldsOf("region:text axis:text resolution share n:int")};
    for (const auto& [name, resolution] : resolutions)
        for (const Axis axis : axes)
            for (std::size_t r = 0; r < resolutionDenominators.size(); ++r)
                shares.add(QgsAttributes(QVector<QVariant>{
                    cell(name), axisSuffix(axis).mid(1).toLower(), 60.0 / resolutionDenominators[r],
                    resolution[axis].shares()[r], static_cast<int>(resolution[axis].count())}));
    outputs.addLayer("SHARES", shares);
}

} // namespace

Recipe resolutionRecipe() {
    return {"resolution",
            tr("Estimate the values' resolution"),
            Section::Prepare,
            {tr("Estimates how finely the coordinates were given, from the frequencies of their fractions."),
             tr("Each value gets the standard deviation that its rounding implies: 5′ for a twelfth of a "
                "degree, up to "
                "18′ for a whole one. This is the least error to expect. Rectify adds the rest by itself if "
                "it is "
                "given no sigmas.")},
            define,
            execute};
}

} // namespace ptolemy::plugin
