#pragma once

#include "plugin/atlas/atlas.h"
#include "plugin/layers/layer.h"

namespace ptolemy::plugin {

/// One point for each place in this frame, marked by how it was located.
Layer placesLayer(const Atlas& atlas, MapFrame frame);
/// The coasts by province, in these frames.
Layer outlinesLayer(const Atlas& atlas, const std::vector<MapFrame>& frames);
/// What lies beneath a layer in Ptolemy's frame, with names: his graticule and his coasts, and then a ground
/// that hides the modern map.
NamedLayers groundLayers(const Atlas& atlas, MapFrame frame);
/// Of these lost places.
Layer ellipsesLayer(const Atlas& atlas, const std::vector<std::size_t>& places);

} // namespace ptolemy::plugin
