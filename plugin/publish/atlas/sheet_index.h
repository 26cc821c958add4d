#pragma once

#include "plugin/publish/atlas/sheet_plan.h"

namespace ptolemy::plugin {

/// How much of the index the template has room for.
struct IndexRoom {
    int columns = 0;
    int lines = 0;
    int characters = 0;
};

/// The pages that list these sheets and their places. A long entry runs over several lines, and is never cut.
std::vector<AtlasSheet> indexOf(const Atlas& atlas, const std::vector<AtlasSheet>& sheets,
                                const IndexRoom& room);

} // namespace ptolemy::plugin
