#pragma once

#include "core/catalogue/ordered.h"

#include <map>

namespace ptolemy {

/// The places whose coordinates lie so far from the rest of their province that they are probably miscopied,
/// each with a point at the near edge of that province.
std::map<std::size_t, AncientPoint> findStrays(const OrderedPlaces& places);

} // namespace ptolemy
