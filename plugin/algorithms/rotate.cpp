#include "core/base/parallel.h"
#include "core/rotation/rotation.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/features.h"
#include "plugin/input/settings.h"
#include "plugin/input/source.h"
#include "plugin/styles/palette.h"
#include "plugin/styles/styles.h"

#include <qgsprocessingoutputs.h>

namespace ptolemy::plugin {
namespace {

void define(Form& form) {
    form.table({"INPUT", tr("Layer in ancient degrees"),
                tr("Points, lines, polygons, or a table with lon and lat.")});
    defineRotation(form, false);
    defineRotatedField(form, "INPUT");
    form.flag({"INVERSE", tr("Apply the distortion instead"),
               tr("Turns by the angle, as Ptolemy did, rather than back.")},
              false);
    form.show(Shown::Advanced);
    defineInputColumns(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Rotated"),
                      tr("The input with each vertex turned. Points also get lon_corr and lat_corr.")},
                     QgsProcessing::TypeVectorAnyGeometry);
    form.output(new QgsProcessingOutputString("PIPELINE", tr("The same rotation as a PROJ pipeline")));
}

void execute(Run& run, Outputs& outputs) {
    const OptionalPair pivot = run.angles("PIVOT");
    const std::optional<double> angle = run.angle("ANGLE");
    if (!pivot.lon || !pivot.lat || !angle)
        fail(tr("PIVOT_LON, PIVOT_LAT and ANGLE are all needed."));
    const Rotation rotation({*pivot.lon, *pivot.lat}, *angle);
    const bool inverse = run.flag("INVERSE");
    const std::function<Pair(Pair)> turn = [&](Pair point) {
        return plain(inverse ? rotation.distort(asAncient(point)) : rotation.correct(asAncient(point)));
    };

    const Table table = readTable(run, "INPUT");
    const int flag = namedColumn(run, table, "ROTATED_FIELD");
    Features features = readFeatures(run, table, Frame::Ancient);
    Layer layer{fieldsOf(features.arePoints() ? "lon_corr lat_corr" : ""), features.wkbType,
                ancientCrs(table)};
    std::vector<bool> turned;
    forEachRow(run, table, [&](const Row& row) { turned.push_back(flag < 0 || readTruth(row, flag)); });
    run.progress(0.3);
    parallelFor(features.items.size(), [&](std::size_t i) {
        run.throwIfCancelled();
        Features::Item& item = features.items[i];
        if (turned[item.row - table.rows.data()])
            item.geometry = moveVertices(item.geometry, turn);
    });
    run.progress(0.6);
    for (const Features::Item& item : features.items) {
        const Pair first = firstVertex(item.geometry);
        layer.add(features.arePoints() ? QgsAttributes(QVector<QVariant>{first.lon, first.lat})
                                       : QgsAttributes(),
                  item.geometry);
    }
    const QStringList names = layer.insertColumns(table, features.rows(), 0);
    if (features.arePoints())
        layer.style = pointStyle(unitColour(0), names.value(findColumn(table, Role::Name)));
    outputs.addLayer("OUTPUT", layer);
    run.results["PIPELINE"] = qs(rotation.pipeline(inverse));
}

} // namespace

Recipe rotateRecipe() {
    return {"rotate",
            tr("Correct a rotation"),
            Section::Prepare,
            {tr("Turns a layer on the sphere about a pivot, to undo a known rotation."),
             tr("The angle is that of the distortion, anticlockwise positive, and the output is turned back "
                "by it. "
                "Vertices are moved and none are added, so densify long lines first.")},
            define,
            execute};
}

} // namespace ptolemy::plugin
