#pragma once

#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// The layer as a styled temporary layer, with or without its features.
std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures);

/// Stores the layer's style as the default of what was just written to `uri`: a file, or a GeoPackage's
/// path with |layername=. Throws Error with the cause.
void storeStyle(const QString& uri, const Layer& layer);

} // namespace ptolemy::plugin
