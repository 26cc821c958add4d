#pragma once

#include "core/catalogue/ordered.h"
#include "core/catalogue/text_slips.h"

#include <map>

namespace ptolemy {

/// The places whose coordinates lie so far from the rest of their province that they are probably miscopied,
/// each with a point at the near edge of that province; and those of findTextSlips(), with their emended
/// points.
std::map<std::size_t, AncientPoint> findStrays(const OrderedPlaces& places);

} // namespace ptolemy
