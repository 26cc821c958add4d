#pragma once

#include "core/prediction/model.h"

#include <QString>

namespace ptolemy::plugin {

/// Writes the raster at `source`, which is in ancient degrees, as a GeoTIFF in WGS 84, through GDAL's
/// warper. `resampling` is nearest, bilinear or cubic. Throws Error with the cause, and Cancelled.
void warpRaster(const QString& source, const QString& target, const Model& model, const QString& resampling,
                Monitor& monitor);

} // namespace ptolemy::plugin
