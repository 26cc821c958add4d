#pragma once

#include "plugin/base/run.h"
#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// GDAL's driver for the path's ending; empty if there is none.
QString driverFor(const QString& path);

/// For a database table, whose key and geometry columns QGIS names: fid and geom become fid_in and geom_in.
QgsFields withoutKeyNames(QgsFields fields);

/// Throws Error if a number that we computed is not finite.
void checkFinite(const QString& name, const Layer& layer);

/// Writes the layer and its style: inside a GeoPackage, otherwise as a .qml beside the file.
/// Throws Error with the cause.
void writeVectorFile(Run& run, const QString& name, const QString& path, const Layer& layer);

} // namespace ptolemy::plugin
