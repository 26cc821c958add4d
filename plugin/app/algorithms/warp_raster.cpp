#include "core/prediction/distortion.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/model_file.h"
#include "plugin/qgis/output/warp.h"

#include <QFileInfo>

namespace ptolemy::plugin {
namespace {

class GeoTiffDestination : public QgsProcessingParameterRasterDestination {
public:
    using QgsProcessingParameterRasterDestination::QgsProcessingParameterRasterDestination;
    QgsProcessingParameterDefinition* clone() const override { return new GeoTiffDestination(*this); }
    QString defaultFileExtension() const override { return QStringLiteral("tif"); }
    QStringList supportedOutputRasterLayerExtensions() const override { return {"tif", "tiff"}; }
};

void runWarpRaster(Run& run, Outputs& outputs) {
    const Model model = readModel(run);
    const Snapshot& input = run.snapshot("INPUT");
    if (input.provider != "gdal")
        fail(tr("INPUT is not a raster file that GDAL can open."));
    distortionOf(model, run); // warns of folds
    const QString target = outputs.draftPath("OUTPUT");
    if (!QStringList{"tif", "tiff"}.contains(QFileInfo(target).suffix().toLower()))
        fail(tr("OUTPUT is a GeoTIFF, so its name must end in .tif."));
    try {
        warpRaster(input, target, model, run.choice("RESAMPLING"), run);
    } catch (const Error& error) {
        fail(QStringLiteral("INPUT (%1): %2").arg(QFileInfo(input.uri).fileName(), error.what()));
    }
}

} // namespace

void defineWarpRaster(Recipe& form) {
    form.describe("warpraster", tr("Warp a Ptolemaic map"), Section::Map, runWarpRaster);
    form.help = {
        tr("Warps a scanned map from Ptolemy's degrees onto the modern map."),
        tr("Georeference the scan by its own graticule first. Where undoing a turn opens a gap, the "
           "output is transparent. A model fitted with PREDICTION=collocation gives a smooth result.")};
    form.add(new QgsProcessingParameterRasterLayer("INPUT", tr("Map")),
             tr("A raster file that is georeferenced in Ptolemy's degrees, or has control points in them."));
    defineModel(form);
    form.show(Shown::Advanced);
    form.choice({"RESAMPLING", tr("Resampling"),
                 tr("How pixels are mixed. A raster with a palette always takes the nearest.")},
                {"bilinear", "nearest", "cubic"});
    form.show(Shown::Plain);
    form.add(new GeoTiffDestination("OUTPUT", tr("Warped map")),
             tr("A GeoTIFF in WGS 84 with about as many pixels as the input."));
}

} // namespace ptolemy::plugin
