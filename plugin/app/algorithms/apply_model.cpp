#include "core/base/parallel.h"
#include "core/prediction/mapping.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/qgis/input/model_file.h"
#include "plugin/qgis/input/source.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

std::vector<Pair> verticesOf(const QgsGeometry& geometry) {
    std::vector<Pair> vertices;
    moveVertices(geometry, [&](Pair vertex) { return vertices.emplace_back(vertex); });
    return vertices;
}

void runApplyModel(Run& run, Outputs& outputs) {
    const Model model = readModel(run);
    const bool inverse = run.flag("INVERSE");
    const Table table = readTable(run, "INPUT");
    Features features =
        readFeatures(run, table, inverse ? Frame::Modern : Frame::Ancient, settingsFor(run, "INPUT"));
    const int id = findColumn(table, Role::Id);

    const Mapping mapping(model, inverse);
    std::vector<Mapping::Result> results(features.items.size());
    constexpr std::size_t batch = 2000;
    for (std::size_t first = 0; first < results.size(); first += batch) {
        parallelFor(std::min(batch, results.size() - first), [&](std::size_t k) {
            const Features::Item& item = features.items[first + k];
            if (!item.geometry.isNull())
                results[first + k] = mapping.apply(verticesOf(item.geometry),
                                                   idText(item.row->values.value(id)).toStdString(), run);
        });
        run.progress(static_cast<double>(first) / static_cast<double>(results.size()));
    }

    QStringList torn;
    QStringList outside;
    for (std::size_t i = 0; i < results.size(); ++i) {
        auto next = results[i].vertices.begin();
        QgsGeometry& geometry = features.items[i].geometry;
        geometry = moveVertices(
            geometry, [&](Pair /*vertex*/) { return *next++; }, Steps::Shortest);
        if (results[i].outside > 0)
            outside << QString::number(features.items[i].row->number);
        if (results[i].inexact > 0)
            torn << QString::number(features.items[i].row->number);
    }
    if (!outside.isEmpty())
        run.caution(tr("%1: some features reach more than %2 km beyond the model's places, where positions "
                       "are guesses. %3 Rows: %4.")
                        .arg(table.name, QString::number(Mapping::farKm),
                             inverse ? tr("If they are in Ptolemy's degrees, switch INVERSE off.")
                                     : tr("If they are on the modern map, set INVERSE."),
                             listOf(outside)));
    if (!torn.isEmpty())
        run.caution(tr("Some vertices lie where the model tears, between units or at the edge of the turn, "
                       "and have no exact ancient position. They got the nearest. Rows: %1.")
                        .arg(listOf(torn)));
    using Names = PerAxis<const char*>;
    const Names columns = inverse ? Names{"lon_anc", "lat_anc"} : Names{"lon_rect", "lat_rect"};
    outputs.addLayer("OUTPUT", movedLayer(run, table, features, wgs84(), columns, unitColour(0)));
}

} // namespace

void defineApplyModel(Recipe& form) {
    form.describe("applymodel", tr("Apply a model to a layer"), Section::Map, runApplyModel);
    form.help = {
        tr("Moves points, lines or polygons from Ptolemy's frame to the modern map, or back."),
        tr("The places that the model was fitted with go exactly where Rectify put them. Vertices are "
           "moved and none are added, so densify long lines first. Far from the control points only "
           "their overall trend is left, and positions are guesses.")};
    form.table({"INPUT", tr("Layer"),
                tr("Points, lines, polygons or a table: in ancient degrees, or for the inverse in any modern "
                   "CRS.")});
    defineModel(form);
    form.flag({"INVERSE", tr("From the modern map into Ptolemy's frame"),
               tr("To see a modern coastline as Ptolemy would have drawn it, say.")},
              false);
    form.show(Shown::Advanced);
    defineInputColumns(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Transformed"),
                      tr("The input in the other frame. Points also get lon_rect and lat_rect, or lon_anc "
                         "and lat_anc for the inverse.")},
                     ProcessingSourceType::VectorAnyGeometry);
}

} // namespace ptolemy::plugin
