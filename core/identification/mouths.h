#pragma once

#include "core/identification/site_position.h"

namespace ptolemy {

/// A mouth of the text, and where the other places put it.
struct Mouth {
    AncientPoint written;
    Estimate predicted;
};

/// For all the mouths that the text gives of one river. No two of them get the same mouth of today. One that
/// is left over, or may be any of several, gets a box around the delta. `land` may be null.
std::vector<SitePosition> positionsOfMouths(const std::vector<Mouth>& mouths, const Entry& river,
                                            const Land* land);

} // namespace ptolemy
