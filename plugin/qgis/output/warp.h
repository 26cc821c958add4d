#pragma once

#include "core/prediction/model.h"
#include "plugin/qgis/run/snapshot.h"

namespace ptolemy::plugin {

/// Writes the raster, which is in ancient degrees, as a GeoTIFF in WGS 84 with a .qml, through GDAL's
/// warper. `resampling` is nearest, bilinear or cubic. Throws Error with the cause, and Cancelled.
void warpRaster(const Snapshot& source, const QString& target, const Model& model, const QString& resampling,
                Monitor& monitor);

} // namespace ptolemy::plugin
