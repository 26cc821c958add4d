#pragma once

#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// The layer as a styled temporary layer, with or without its features.
std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures);

/// Stores the layer's style as the default of the file just written. Throws Error with the cause.
void storeStyle(const QString& path, bool geoPackage, const Layer& layer);

} // namespace ptolemy::plugin
