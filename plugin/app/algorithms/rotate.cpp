#include "core/rotation/rotation.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/input/source.h"
#include "plugin/qgis/styles/palette.h"

#include <qgsprocessingoutputs.h>

#include <future>

namespace ptolemy::plugin {
namespace {

/// Whether a column is renamed depends on all its values, so a layer with one of our names is read whole.
bool suitsBatches(const Run& run, const Table& table) {
    return run.text("LON_FIELD").isEmpty() && run.text("LAT_FIELD").isEmpty() &&
           table.column("lon_corr") < 0 && table.column("lat_corr") < 0;
}

void runRotate(Run& run, Outputs& outputs) {
    const OptionalPair pivot = run.angles("PIVOT");
    const std::optional<double> angle = run.angle("ANGLE");
    if (!pivot.lon || !pivot.lat || !angle)
        fail(tr("PIVOT_LON, PIVOT_LAT and ANGLE are all needed."));
    const Rotation rotation({*pivot.lon, *pivot.lat}, *angle);
    const bool inverse = run.flag("INVERSE");
    const auto turn = [&](Pair point) {
        return plain(inverse ? rotation.distort(asAncient(point)) : rotation.correct(asAncient(point)));
    };
    const QString flagColumn = run.text("ROTATED_FIELD");
    // It may run on any thread.
    const auto turner = [&](const Table& table, Features features, const QgsCoordinateReferenceSystem& crs) {
        const int flag = flagColumn.isEmpty() ? -1 : table.require(flagColumn, "ROTATED_FIELD");
        std::vector<bool> turned;
        forEachRow(run, table,
                   [&](const Row& row) { turned.push_back(flag < 0 || readTurn(row, flag) == 1); });
        for (Features::Item& item : features.items) {
            run.throwIfCancelled();
            if (turned[item.row - table.rows.data()])
                item.geometry = moveVertices(item.geometry, turn);
        }
        return movedLayer(run, table, features, crs, {"lon_corr", "lat_corr"}, ancientColour);
    };

    // One batch is turned on another thread while the last is written and the next is read.
    std::future<Layer> pending;
    qint64 rows = 0;
    QStringList empty;
    const auto take = [&](Table batch, double share) {
        refuseProjected(batch, {});
        rows += static_cast<qint64>(batch.rows.size());
        for (const Row& row : batch.rows)
            if (geometryOf(row).isEmpty())
                empty << QString::number(row.number);
        const QgsCoordinateReferenceSystem crs = ancientCrs(batch);
        const auto work = [&run, &turner, crs](const Table& table) {
            return turner(table, readGeometries(run, table), crs);
        };
        std::future<Layer> last =
            std::exchange(pending, std::async(std::launch::async, work, std::move(batch)));
        if (last.valid())
            outputs.addLayer("OUTPUT", last.get());
        run.progress(share);
    };
    const Table rest =
        readTable(run, "INPUT", {[&](const Table& table) { return suitsBatches(run, table); }, take});
    if (pending.valid()) {
        take(rest, 1);
        outputs.addLayer("OUTPUT", pending.get());
        warnOfEmptyRows(run, rest, empty);
        run.note(tr("%1: %2 rows give as many features.").arg(rest.name, QString::number(rows)));
    } else {
        outputs.addLayer("OUTPUT",
                         turner(rest, readFeatures(run, rest, Frame::Ancient, settingsFor(run, "INPUT")),
                                ancientCrs(rest)));
    }
    run.results["PIPELINE"] = qs(rotation.pipeline(inverse));
}

} // namespace

void defineRotate(Recipe& form) {
    form.describe("rotate", tr("Correct a rotation"), Section::Prepare, runRotate);
    form.help = {
        tr("Turns a layer on the sphere about a pivot, to undo a known rotation."),
        tr("The angle is that of the distortion, anticlockwise positive, and the output is turned back "
           "by it. Vertices are moved and none are added, so densify long lines first.")};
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
                     ProcessingSourceType::VectorAnyGeometry);
    form.output(new QgsProcessingOutputString("PIPELINE", tr("The same rotation as a PROJ pipeline")));
}

} // namespace ptolemy::plugin
