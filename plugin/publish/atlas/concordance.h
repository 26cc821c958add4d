#pragma once

#include "plugin/publish/atlas/atlas.h"
#include "plugin/qgis/layers/layer.h"

namespace ptolemy::plugin {

/// The table for an article: one row for each place, in the catalogue's order, rounded as far as its figures
/// are good.
Layer concordanceOf(const Atlas& atlas);

} // namespace ptolemy::plugin
