#pragma once

#include "core/geo/ellipse.h"

#include <vector>

// What has room on a map.

namespace ptolemy::plugin {

/// The denominator of the scale at which neighbouring points are usually a label's height apart; 0 if they
/// are too few to be crowded.
double roomyScaleOf(const std::vector<Pair>& points);

/// Which of these ellipses overlap little, the smallest first. If they are no more than `few`, all have room.
std::vector<bool> withRoom(const std::vector<std::pair<ModernPoint, Ellipse>>& ellipses,
                           std::size_t few = 12);

} // namespace ptolemy::plugin
