#include "core/base/format.h"
#include "core/prediction/graticule.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/model_file.h"
#include "plugin/input/points.h"
#include "plugin/styles/styles.h"

namespace ptolemy::plugin {
namespace {

void define(Form& form) {
    defineModel(form);
    form.text({"STEP", tr("Step"),
               tr("Ancient degrees between lines, in any notation. By default a round step that suits the "
                  "extent.")});
    form.layerOutput(
        {"OUTPUT", tr("Ptolemy's graticule"), tr("His meridians and parallels on the modern map.")},
        ProcessingSourceType::VectorLine);
}

void execute(Run& run, Outputs& outputs) {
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
}

} // namespace

Recipe distortionGridRecipe() {
    return {"distortiongrid",
            tr("Draw Ptolemy's graticule"),
            Section::Map,
            {tr("Draws Ptolemy's meridians and parallels where a model puts them on the modern map."),
             tr("The grid covers the model's places and breaks at the edge of a turn. A model fitted with "
                "PREDICTION=collocation gives smooth lines; one of units gives steps.")},
            define,
            execute};
}

} // namespace ptolemy::plugin
