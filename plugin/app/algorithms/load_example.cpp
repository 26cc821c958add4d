#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {
namespace {

void runLoadExample(Run& run, Outputs& outputs) {
    for (const Frame frame : {Frame::Ancient, Frame::Modern}) {
        const QString name = frame == Frame::Ancient ? "ANCIENT" : "MODERN";
        const Table table =
            readTableFile(run, name, QStringLiteral(":/ptolemy/scotland/%1.csv").arg(name.toLower()));
        const Features features = readFeatures(run, table, frame, {});
        Layer layer{WkbType::Point, wgs84(),
                    frame == Frame::Ancient ? pointStyle(ancientColour, "name") : siteStyle({})};
        for (const Features::Item& item : features.items)
            layer.add({}, item.geometry);
        layer.insertColumns(table, features.rows(), 0);
        outputs.addLayer(name, layer);
    }
}

} // namespace

void defineLoadExample(Recipe& form) {
    form.describe("loadexample", tr("Load the Scotland example"), Section::Begin, runLoadExample);
    form.help = {
        tr("Gives the two layers of Ptolemy's Scotland, to try the other algorithms on."),
        tr("The data are from the table of identifications in C. Marx (2014), Survey Review 46, 231–244.")};
    form.layerOutput({"ANCIENT", tr("Ancient places of Scotland"),
                      tr("55 places in Ptolemy's degrees, with sigmas and the column rotated.")},
                     ProcessingSourceType::VectorPoint);
    form.layerOutput({"MODERN", tr("Modern identifications of Scotland"),
                      tr("50 identifications, with their sources and published units.")},
                     ProcessingSourceType::VectorPoint);
}

} // namespace ptolemy::plugin
