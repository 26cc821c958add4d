#include "plugin/output/warp.h"

#include "core/prediction/inverse_grid.h"
#include "plugin/base/text.h"

#include <gdal_priv.h>
#include <gdalwarper.h>
#include <ogr_spatialref.h>

namespace ptolemy::plugin {
namespace {

using GeoTransform = std::array<double, 6>;

struct PixelMap {
    const InverseGrid* grid = nullptr;
    GeoTransform target{};
    GeoTransform sourceInverse{};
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
        success[i] = ancient ? TRUE : FALSE;
        if (ancient)
            GDALApplyGeoTransform(map.sourceInverse.data(), ancient->lon, ancient->lat, &x[i], &y[i]);
    }
    return TRUE;
}

int CPL_STDCALL reportProgress(double share, const char* /*message*/, void* data) {
    auto& monitor = *static_cast<Monitor*>(data);
    monitor.progress(0.5 + share / 2);
    return monitor.cancelled() ? FALSE : TRUE;
}

[[noreturn]] void failInGdal() {
    fail(tr("GDAL failed: %1.").arg(CPLGetLastErrorMsg()));
}

GeoTransform georeferenceOf(GDALDataset& source) {
    GeoTransform transform{};
    if (source.GetGeoTransform(transform.data()) != CE_None)
        fail(tr("it is not georeferenced. Georeference it in ancient degrees first."));
    for (const int column : {0, source.GetRasterXSize()})
        for (const int row : {0, source.GetRasterYSize()}) {
            Pair corner;
            GDALApplyGeoTransform(transform.data(), column, row, &corner.lon, &corner.lat);
            if (!(std::abs(corner.lon) <= 360 && std::abs(corner.lat) <= 90.5))
                fail(tr("its corner %1, %2 is not in degrees.").arg(corner.lon).arg(corner.lat));
        }
    return transform;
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
    const Pair extent = plain(map.grid->northEast()) - plain(map.grid->southWest());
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
    std::vector<const char*> options = {"COMPRESS=DEFLATE", "ZLEVEL=1", "TILED=YES", "BIGTIFF=IF_SAFER"};
    if (!bands.noData && (bands.count == 1 || bands.count == 3))
        options.push_back("ALPHA=YES");
    options.push_back(nullptr);
    GDALDatasetUniquePtr target(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path.toUtf8().constData(), width, height, bands.count + (bands.noData ? 0 : 1),
        first.GetRasterDataType(), const_cast<char**>(options.data())));
    if (!target)
        failInGdal();
    OGRSpatialReference wgs84;
    wgs84.importFromEPSG(4326);
    wgs84.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    target->SetSpatialRef(&wgs84);
    target->SetGeoTransform(map.target.data());
    if (first.GetColorTable() != nullptr)
        target->GetRasterBand(1)->SetColorTable(first.GetColorTable());
    for (int band = 1; band <= bands.count && bands.noData; ++band)
        target->GetRasterBand(band)->SetNoDataValue(*bands.noData);
    if (!bands.noData)
        target->GetRasterBand(bands.count + 1)->SetColorInterpretation(GCI_AlphaBand);
    return target;
}

} // namespace

void warpRaster(const QString& source, const QString& target, const Model& model, const QString& resampling,
                Monitor& monitor) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const GDALDatasetUniquePtr input(GDALDataset::Open(source.toUtf8().constData(), GDAL_OF_RASTER));
    if (!input || input->GetRasterCount() == 0)
        fail(tr("it is not a raster that GDAL can open."));
    GeoTransform t = georeferenceOf(*input);
    const InverseGrid grid(model, {t[0], t[3]}, input->GetRasterXSize() * Pair{t[1], t[4]},
                           input->GetRasterYSize() * Pair{t[2], t[5]}, monitor);
    PixelMap map{&grid};
    if (GDALInvGeoTransform(t.data(), map.sourceInverse.data()) == FALSE)
        fail(tr("its georeference has no area."));
    const Bands bands(*input);
    GDALDatasetUniquePtr output = createTarget(target, *input, bands, map);

    const std::unique_ptr<GDALWarpOptions, decltype(&GDALDestroyWarpOptions)> options(GDALCreateWarpOptions(),
                                                                                      GDALDestroyWarpOptions);
    options->hSrcDS = input.get();
    options->hDstDS = output.get();
    GDALWarpInitDefaultBandMapping(options.get(), bands.count);
    options->nSrcAlphaBand = bands.sourceAlpha;
    options->nDstAlphaBand = bands.noData ? 0 : bands.count + 1;
    if (bands.noData) {
        GDALWarpInitSrcNoDataReal(options.get(), *bands.noData);
        GDALWarpInitDstNoDataReal(options.get(), *bands.noData);
    }
    const bool nearest = resampling == "nearest" || input->GetRasterBand(1)->GetColorTable() != nullptr;
    options->eResampleAlg = nearest ? GRA_NearestNeighbour : resampling == "cubic" ? GRA_Cubic : GRA_Bilinear;
    // The transformation is far from linear, so a chunk's edges alone do not show which pixels it needs.
    for (const char* option : {bands.noData ? "INIT_DEST=NO_DATA" : "INIT_DEST=0", "SAMPLE_GRID=YES",
                               "SAMPLE_STEPS=200", "SOURCE_EXTRA=32", "XSCALE=1", "YSCALE=1"})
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
        failInGdal();
    CPLErrorReset();
    output.reset();
    if (CPLGetLastErrorType() >= CE_Failure)
        failInGdal();
}

} // namespace ptolemy::plugin
