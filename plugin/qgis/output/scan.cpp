#include "plugin/qgis/output/scan.h"

#include "plugin/records/text.h"

#include <gdal_alg.h>
#include <gdal_utils.h>
#include <gdal_vrt.h>

namespace ptolemy::plugin {
namespace {

GDALDatasetUniquePtr expandPalette(GDALDataset& file) {
    CPLStringList arguments(CSLTokenizeString("-of VRT -b 1 -expand rgba -ot Byte -a_nodata none"));
    const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
        GDALTranslateOptionsNew(arguments.List(), nullptr), GDALTranslateOptionsFree);
    GDALDatasetUniquePtr expanded(GDALDataset::FromHandle(GDALTranslate("", &file, options.get(), nullptr)));
    if (!expanded)
        fail(tr("its palette cannot be read (%1).").arg(CPLGetLastErrorMsg()));
    // The expansion leaves out a no-data value by itself. An alpha band or a mask takes the place of the
    // palette's alpha.
    if (GDALRasterBand& band = *file.GetRasterBand(1);
        (band.GetMaskFlags() & (GMF_ALL_VALID | GMF_NODATA)) == 0)
        VRTAddSimpleSource(expanded->GetRasterBand(4), band.GetMaskBand(), 0, 0, band.GetXSize(),
                           band.GetYSize(), 0, 0, band.GetXSize(), band.GetYSize(), "near", VRT_NODATA_UNSET);
    return expanded;
}

} // namespace

Scan::Scan(const QString& uri)
    : file_(GDALDataset::Open(uri.toUtf8().constData(), GDAL_OF_RASTER)),
      transformer_(nullptr, GDALDestroyTransformer) {
    if (!file_ || file_->GetRasterCount() == 0)
        fail(tr("it is not a raster that GDAL can open."));
    std::array<double, 6> transform{};
    affine_ = file_->GetGeoTransform(transform.data()) == CE_None &&
              transform != std::array<double, 6>{0, 1, 0, 0, 0, 1};
    if (!affine_ && file_->GetGCPCount() == 0)
        fail(tr("it is not georeferenced. Georeference it in ancient degrees first."));
    transformer_.reset(GDALCreateGenImgProjTransformer2(file_.get(), nullptr, nullptr));
    if (!transformer_)
        fail(affine_ ? tr("its georeference has no area.")
                     : tr("its control points are too few, or lie on a line."));
    for (const AncientPoint point : samples())
        if (!(std::abs(point.lon) <= 360 && std::abs(point.lat) <= 90.5))
            fail(tr("its point %1, %2 is not in degrees.").arg(point.lon).arg(point.lat));
    if (GDALRasterBand& first = *file_->GetRasterBand(1);
        first.GetColorInterpretation() == GCI_PaletteIndex && first.GetColorTable() != nullptr)
        expanded_ = expandPalette(*file_);
}

std::optional<AncientPoint> Scan::toAncient(double column, double row) const {
    double z = 0;
    int success = FALSE;
    GDALGenImgProjTransform(transformer_.get(), FALSE, 1, &column, &row, &z, &success);
    return success != FALSE ? std::optional(AncientPoint{column, row}) : std::nullopt;
}

std::optional<std::array<double, 2>> Scan::toPixel(AncientPoint point) const {
    double z = 0;
    int success = FALSE;
    GDALGenImgProjTransform(transformer_.get(), TRUE, 1, &point.lon, &point.lat, &z, &success);
    return success != FALSE ? std::optional(std::array{point.lon, point.lat}) : std::nullopt;
}

std::vector<AncientPoint> Scan::samples() const {
    constexpr int steps = 48;
    std::vector<AncientPoint> points;
    for (int u = 0; u <= steps; ++u)
        for (int v = 0; v <= steps; ++v)
            if (const auto point = toAncient(1.0 * u / steps * file_->GetRasterXSize(),
                                             1.0 * v / steps * file_->GetRasterYSize()))
                points.push_back(*point);
    return points;
}

Scan::Outline Scan::outline() const {
    if (std::array<double, 6> t{}; affine_ && file_->GetGeoTransform(t.data()) == CE_None)
        return {{t[0], t[3]},
                file_->GetRasterXSize() * Pair{t[1], t[4]},
                file_->GetRasterYSize() * Pair{t[2], t[5]}};
    Pair low{INFINITY, INFINITY};
    Pair high = -1 * low;
    for (const AncientPoint point : samples())
        for (const Axis axis : axes) {
            low[axis] = std::min(low[axis], point[axis]);
            high[axis] = std::max(high[axis], point[axis]);
        }
    return {asAncient(low), {high.lon - low.lon, 0}, {0, high.lat - low.lat}};
}

} // namespace ptolemy::plugin
