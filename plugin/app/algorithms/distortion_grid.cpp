#include "core/base/format.h"
#include "core/base/parallel.h"
#include "core/prediction/graticule.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/pipeline/isolines.h"
#include "plugin/qgis/input/model_file.h"
#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {
namespace {

Layer isolineLayer(const Model& model, const Distortion& distortion, const Monitor& monitor) {
    constexpr double scaleInterval = 0.2;
    constexpr double rotationInterval = 10;
    const auto cellsOf = [](bool scale, double value) -> Cells {
        return {{"kind", scale ? "scale" : "rotation"},
                {"value", value},
                {"label", scale ? concat("×", fixed(value, 1)) : concat(fixed(value, 0), "°")}};
    };
    Layer layer{WkbType::LineString, wgs84(), isolineStyle()};
    layer.declare(cellsOf(true, 1));
    for (const bool scale : {true, false})
        for (const Isoline& line :
             scale ? isolinesOf(distortion, &Distortion::Local::scale, scaleInterval)
                   : isolinesOf(distortion, &Distortion::Local::rotation, rotationInterval)) {
            monitor.throwIfCancelled();
            std::vector<Pair> points(line.points.size());
            parallelFor(points.size(),
                        [&](std::size_t i) { points[i] = plain(model.toModern(line.points[i]).position); });
            const bool torn = std::any_of(line.points.begin(), line.points.end(), [&](AncientPoint point) {
                return model.turnAt(point) != model.turnAt(line.points.front());
            });
            if (points.size() >= 2 && !torn)
                layer.add(cellsOf(scale, std::round(line.value * 10) / 10), lineThrough(points));
        }
    return layer;
}

void runDistortionGrid(Run& run, Outputs& outputs) {
    const Model model = readModel(run);
    Layer layer{WkbType::MultiLineString, wgs84(), lineStyle(QColor(0x6B, 0x54, 0x27), false, "label")};
    for (const GridLine& line : graticuleOf(model, run.angle("STEP"), run)) {
        QVector<QgsGeometry> pieces;
        for (const std::vector<Pair>& piece : line.pieces)
            pieces << lineThrough(piece);
        if (!pieces.isEmpty())
            layer.add({{"kind", line.axis == Axis::Lon ? "meridian" : "parallel"},
                       {"degrees", line.degrees},
                       {"label", formatAngle(line.degrees)}},
                      QgsGeometry::collectGeometry(pieces));
    }
    outputs.addLayer("OUTPUT", layer);
    const Distortion distortion = distortionOf(model, run);
    if (outputs.wanted("ISOLINES"))
        outputs.addLayer("ISOLINES", isolineLayer(model, distortion, run));
}

} // namespace

void defineDistortionGrid(Recipe& form) {
    form.describe("distortiongrid", tr("Draw Ptolemy's graticule"), Section::Map, runDistortionGrid);
    form.help = {
        tr("Draws Ptolemy's meridians and parallels where a model puts them on the modern map."),
        tr("The grid covers the model's places and breaks at the edge of a turn. A model fitted with "
           "PREDICTION=collocation gives smooth lines; one of units gives steps. The log warns where "
           "the model folds.")};
    defineModel(form);
    form.text({"STEP", tr("Step"),
               tr("Ancient degrees between lines, in any notation. By default a round step that suits the "
                  "extent.")});
    form.layerOutput(
        {"OUTPUT", tr("Ptolemy's graticule"), tr("His meridians and parallels on the modern map.")},
        ProcessingSourceType::VectorLine);
    form.layerOutput({"ISOLINES", tr("Isolines of scale and rotation"),
                      tr("Lines along which Ptolemy's map is equally enlarged, and equally turned.")},
                     ProcessingSourceType::VectorLine, Form::Need::OnRequest);
}

} // namespace ptolemy::plugin
