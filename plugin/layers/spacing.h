#pragma once

#include "core/geo/ellipse.h"

#include <vector>

// What has room on a map.

namespace ptolemy::plugin {

/// The denominator of the scale at which neighbouring points are usually a label's height apart; 0 if they
/// are too few to be crowded.
double roomyScaleOf(const std::vector<Pair>& points);

/// Which of these ellipses overlap little, the smallest first. A few always have room.
std::vector<bool> withRoom(const std::vector<std::pair<ModernPoint, Ellipse>>& ellipses);

} // namespace ptolemy::plugin
