#pragma once

#include "core/turns/limits.h"
#include "core/turns/resolve.h"

namespace ptolemy {

/// Looks for contiguous turned blocks, to which unidentified places can belong too. Each is judged among its
/// own surroundings, and kept only if its angle is significant and it predicts withheld places there better.
/// The best supported comes first.
ResolvedTurns searchTurns(const OrderedPlaces& places, const RotationSettings& settings, Monitor& monitor,
                          const TurnLimits& limits = {});

} // namespace ptolemy
