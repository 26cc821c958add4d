#pragma once

#include "plugin/publish/atlas/features.h"
#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/styles/atlas_styles.h"

namespace ptolemy::plugin {

QgsRectangle boundsOf(const Atlas& atlas, MapFrame frame);
MapKey keyOf(const Atlas& atlas);
/// One point for each place in this frame, marked by how it was located.
Layer placesLayer(const Atlas& atlas, MapFrame frame);
/// The coasts by province, in these frames.
Layer outlinesLayer(const Atlas& atlas, const std::vector<MapFrame>& frames);
Layer featuresLayer(const Atlas& atlas, const std::vector<AtlasFeature>& features,
                    const std::vector<MapFrame>& frames);
/// Meridians and parallels, each with its degrees.
Layer graticuleLayer(const QgsRectangle& bounds, double step, int stepsBeyond);
/// What lies beneath a layer in Ptolemy's frame, with names: his graticule and his coasts, and then a ground
/// that hides the modern map.
NamedLayers groundLayers(const Atlas& atlas, MapFrame frame);

} // namespace ptolemy::plugin
