#pragma once

#include "core/search/layout.h"

namespace ptolemy {

/// The unit among whose places a member lies, if that is not its own: the member is inside that unit's
/// hull but not its own, or its three nearest members all belong elsewhere.
std::optional<std::size_t> surroundingUnit(const Layout& layout, Member member);

/// Step 6: moves each such topographically implausible member to the surrounding unit, with any of its
/// readings, if both units then pass the overall and individual tests. Returns those that moved.
Group rearrange(Layout& layout);

} // namespace ptolemy
