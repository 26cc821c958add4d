#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// Ptolemy's sea in one of his two frames: what his coasts enclose on their seaward side, out to a fixed
/// distance. A coast whose inland places do not show its seaward side has none.
QgsGeometry seaOf(const Atlas& atlas, MapFrame frame);

} // namespace ptolemy::plugin
