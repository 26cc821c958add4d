#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// Fills in AtlasPlace::importance. A town counts the more if Ptolemy calls it a capital, if the gazetteer
/// has many names for it, and if it is a great city today.
void rankPlaces(std::vector<AtlasPlace>& places);

} // namespace ptolemy::plugin
