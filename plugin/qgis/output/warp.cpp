#include "plugin/qgis/output/warp.h"

#include "core/prediction/inverse_grid.h"
#include "core/prediction/mapping.h"
#include "plugin/qgis/output/scan.h"
#include "plugin/records/text.h"

#include <QFileInfo>
#include <gdal_priv.h>
#include <gdalwarper.h>
#include <ogr_spatialref.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>

namespace ptolemy::plugin {
namespace {

using GeoTransform = std::array<double, 6>;

struct PixelMap {
    const InverseGrid* grid = nullptr;
    const Scan* scan = nullptr;
    GeoTransform target{};
};

/// The warper asks only where target pixels come from.
int transformPixels(void* data, int targetToSource, int count, double* x, double* y, double* /*z*/,
                    int* success) {
    auto& map = *static_cast<PixelMap*>(data);
    for (int i = 0; i < count; ++i) {
        ModernPoint modern;
        GDALApplyGeoTransform(map.target.data(), x[i], y[i], &modern.lon, &modern.lat);
        const std::optional<AncientPoint> ancient =
            targetToSource != FALSE ? map.grid->toAncient(modern) : std::nullopt;
        const auto pixel = ancient ? map.scan->toPixel(*ancient) : std::nullopt;
        success[i] = pixel ? TRUE : FALSE;
        if (pixel) {
            x[i] = (*pixel)[0];
            y[i] = (*pixel)[1];
        }
    }
    return TRUE;
}

int CPL_STDCALL reportProgress(double share, const char* /*message*/, void* data) {
    auto& monitor = *static_cast<Monitor*>(data);
    monitor.progress(0.5 + share / 2);
    return monitor.cancelled() ? FALSE : TRUE;
}

[[noreturn]] void failInWarping() {
    fail(tr("GDAL failed: %1.").arg(CPLGetLastErrorMsg()));
}

/// Bands that hold data, with an alpha band after them unless the source has a no-data value.
struct Bands {
    int count = 0;
    int sourceAlpha = 0;
    std::optional<double> noData;

    explicit Bands(GDALDataset& source) : count(source.GetRasterCount()) {
        if (count > 1 && source.GetRasterBand(count)->GetColorInterpretation() == GCI_AlphaBand)
            sourceAlpha = count--;
        int has = FALSE;
        if (const double value = source.GetRasterBand(1)->GetNoDataValue(&has);
            has != FALSE && sourceAlpha == 0)
            noData = value;
    }
};

GDALDatasetUniquePtr createTarget(const QString& path, GDALDataset& source, const Bands& bands,
                                  PixelMap& map) {
    const Pair extent = map.grid->northEast() - map.grid->southWest();
    const Pair km = extent * kmPerDegreeAt(map.grid->southWest().lat + extent.lat / 2);
    // Half as many pixels again, as the warped map does not fill its rectangle.
    const double pixelKm =
        std::sqrt(km.lon * km.lat / (1.5 * source.GetRasterXSize() * source.GetRasterYSize()));
    const auto pixels = [&](double length) {
        return static_cast<int>(std::clamp(std::ceil(length / pixelKm), 1.0, 1e6));
    };
    const int width = pixels(km.lon);
    const int height = pixels(km.lat);
    map.target = {map.grid->southWest().lon, extent.lon / width, 0, map.grid->northEast().lat, 0,
                  -extent.lat / height};

    GDALRasterBand& first = *source.GetRasterBand(1);
    CPLStringList options(CSLTokenizeString("COMPRESS=DEFLATE ZLEVEL=1 TILED=YES BIGTIFF=IF_SAFER"));
    const bool rgb = bands.count == 3 && first.GetColorInterpretation() == GCI_RedBand;
    options.AddString(rgb ? "PHOTOMETRIC=RGB" : "PHOTOMETRIC=MINISBLACK");
    if (!bands.noData && (bands.count == 1 || bands.count == 3))
        options.AddString("ALPHA=YES");
    GDALDatasetUniquePtr target(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path.toUtf8().constData(), width, height, bands.count + (bands.noData ? 0 : 1),
        first.GetRasterDataType(), options.List()));
    if (!target)
        failInWarping();
    OGRSpatialReference wgs84;
    wgs84.importFromEPSG(4326);
    wgs84.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    target->SetSpatialRef(&wgs84);
    target->SetGeoTransform(map.target.data());
    for (int band = 1; band <= bands.count; ++band) {
        GDALRasterBand& from = *source.GetRasterBand(band);
        GDALRasterBand& to = *target->GetRasterBand(band);
        if (from.GetColorInterpretation() != GCI_Undefined)
            to.SetColorInterpretation(from.GetColorInterpretation());
        if (from.GetScale() != 1 || from.GetOffset() != 0) {
            to.SetScale(from.GetScale());
            to.SetOffset(from.GetOffset());
        }
        if (bands.noData)
            to.SetNoDataValue(*bands.noData);
    }
    if (!bands.noData)
        target->GetRasterBand(bands.count + 1)->SetColorInterpretation(GCI_AlphaBand);
    return target;
}

void warnIfOutside(const Scan& scan, const Model& model, Monitor& monitor) {
    const std::vector<AncientPoint> samples = scan.samples();
    const auto covered = [&](bool asModern) {
        const Mapping mapping(model, asModern);
        return std::ranges::any_of(samples, [&](AncientPoint point) { return mapping.covers(plain(point)); });
    };
    if (!covered(false))
        monitor.warn((tr("The map lies outside the model's ancient extent, more than %1 km from all its "
                         "places, so where it lands is a guess.")
                          .arg(Mapping::farKm) +
                      (covered(true) ? tr(" It seems to be in modern degrees already.") : QString()))
                         .toStdString());
}

/// QGIS would stretch the contrast anew over the pixels and their surround. The scan's own renderer, stored
/// beside the result, keeps its look.
void keepLook(const QgsRasterRenderer* renderer, const QString& path, int alphaBand) {
    QgsRasterLayer layer(path, "warped", "gdal");
    if (!layer.isValid() || layer.renderer() == nullptr)
        fail(tr("QGIS cannot open the result."));
    QgsRasterRenderer* copy = (renderer != nullptr ? renderer : layer.renderer())->clone();
    copy->setAlphaBand(alphaBand);
    copy->setMinMaxOrigin(QgsRasterMinMaxOrigin());
    layer.setRenderer(copy);
    QDomDocument style;
    QString error;
    layer.exportNamedStyle(style, error, QgsReadWriteContext(),
                           QgsMapLayer::Symbology | QgsMapLayer::Rendering);
    QFile file(QFileInfo(path).path() + '/' + QFileInfo(path).completeBaseName() + ".qml");
    if (!error.isEmpty() || !file.open(QIODevice::WriteOnly) || file.write(style.toByteArray()) < 0 ||
        !file.flush())
        fail(tr("its style cannot be stored."));
}

} // namespace

void warpRaster(const Snapshot& source, const QString& target, const Model& model, const QString& resampling,
                Monitor& monitor) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const Scan scan(source.uri);
    warnIfOutside(scan, model, monitor);
    const Scan::Outline outline = scan.outline();
    const InverseGrid grid(model, outline.origin, outline.across, outline.down, monitor);
    PixelMap map{&grid, &scan};
    const Bands bands(scan.pixels());
    GDALDatasetUniquePtr output = createTarget(target, scan.pixels(), bands, map);

    const std::unique_ptr<GDALWarpOptions, decltype(&GDALDestroyWarpOptions)> options(GDALCreateWarpOptions(),
                                                                                      GDALDestroyWarpOptions);
    options->hSrcDS = &scan.pixels();
    options->hDstDS = output.get();
    GDALWarpInitDefaultBandMapping(options.get(), bands.count);
    options->nSrcAlphaBand = bands.sourceAlpha;
    options->nDstAlphaBand = bands.noData ? 0 : bands.count + 1;
    if (bands.noData) {
        GDALWarpInitSrcNoDataReal(options.get(), *bands.noData);
        GDALWarpInitDstNoDataReal(options.get(), *bands.noData);
    }
    const bool nearest = resampling == "nearest" || scan.hadPalette();
    options->eResampleAlg = nearest ? GRA_NearestNeighbour : resampling == "cubic" ? GRA_Cubic : GRA_Bilinear;
    // The transformation is far from linear, so a chunk's edges alone do not show which pixels it needs.
    // Threads would need a transformer that GDAL can clone. QGIS takes 255 for opaque at any depth.
    for (const char* option :
         {bands.noData ? "INIT_DEST=NO_DATA" : "INIT_DEST=0", "SAMPLE_GRID=YES", "SAMPLE_STEPS=200",
          "SOURCE_EXTRA=32", "XSCALE=1", "YSCALE=1", "NUM_THREADS=1", "DST_ALPHA_MAX=255"})
        options->papszWarpOptions = CSLAddString(options->papszWarpOptions, option);
    options->pfnTransformer = transformPixels;
    options->pTransformerArg = &map;
    options->pfnProgress = reportProgress;
    options->pProgressArg = &monitor;

    GDALWarpOperation operation;
    const bool done =
        operation.Initialize(options.get()) == CE_None &&
        operation.ChunkAndWarpImage(0, 0, output->GetRasterXSize(), output->GetRasterYSize()) == CE_None;
    monitor.throwIfCancelled();
    if (!done)
        failInWarping();
    CPLErrorReset();
    output.reset();
    if (CPLGetLastErrorType() >= CE_Failure)
        failInWarping();
    const int alphaBand = bands.noData ? -1 : bands.count + 1;
    keepLook(scan.hadPalette() ? nullptr : source.renderer.get(), target, alphaBand);
}

} // namespace ptolemy::plugin
