#pragma once

#include "plugin/publish/atlas/features.h"
#include "plugin/records/search/search_entry.h"

namespace ptolemy::plugin {

/// The provinces and these rivers and ranges, with their modern names too.
std::vector<SearchEntry> groupsOf(const Atlas& atlas, const std::vector<AtlasFeature>& features);

} // namespace ptolemy::plugin
