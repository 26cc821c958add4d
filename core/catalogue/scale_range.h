#pragma once

#include "core/catalogue/trend.h"

namespace ptolemy {

/// Splits points into compact parts of about equal size, and returns each point's part.
std::vector<std::size_t> compactParts(const std::vector<Pair>& points, std::size_t parts);

/// The scales of the map at large, which owe nothing to any division into units.
struct ScaleRange {
    Scales scales;
    Pair sd;
    int freedom = 0;
};

/// Neighbours share their errors, so the standard deviations come from leaving out whole districts in turn
/// (a block jackknife; Künsch 1989, Ann. Stat. 17, 1217–1241). Empty for too few links.
std::optional<ScaleRange> scaleRangeOf(const std::vector<Link>& links);

} // namespace ptolemy
