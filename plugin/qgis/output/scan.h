#pragma once

#include "core/geo/coordinates.h"

#include <gdal_priv.h>

#include <QString>

namespace ptolemy::plugin {

/// A raster in ancient degrees, georeferenced by a transformation or by control points.
class Scan {
public:
    /// Throws Error with a clause about "it", the file.
    explicit Scan(const QString& uri);

    /// The pixels. A palette is expanded to red, green, blue and alpha, as it has no colour to spare for the
    /// surround.
    GDALDataset& pixels() const { return expanded_ ? *expanded_ : *file_; }
    bool hadPalette() const { return expanded_ != nullptr; }

    /// Both are empty where the georeference fails.
    std::optional<AncientPoint> toAncient(double column, double row) const;
    std::optional<std::array<double, 2>> toPixel(AncientPoint point) const;

    /// A parallelogram that holds it: origin + u · across + v · down, with u and v from 0 to 1.
    struct Outline {
        AncientPoint origin;
        Pair across;
        Pair down;
    };
    Outline outline() const;
    /// Points spread over it.
    std::vector<AncientPoint> samples() const;

private:
    GDALDatasetUniquePtr file_;
    GDALDatasetUniquePtr expanded_;
    bool affine_ = false;
    std::unique_ptr<void, void (*)(void*)> transformer_;
};

} // namespace ptolemy::plugin
