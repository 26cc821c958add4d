#pragma once

#include "core/turns/resolve.h"

namespace ptolemy {

/// Looks for one contiguous turned block, to which unidentified places can belong too. The rotation is kept
/// only if its angle is significant and it predicts the block's places better.
ResolvedTurns searchTurns(const OrderedPlaces& places, const RotationSettings& settings, Monitor& monitor);

} // namespace ptolemy
