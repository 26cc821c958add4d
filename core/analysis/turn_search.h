#pragma once

#include "core/analysis/turn.h"

namespace ptolemy {

/// Looks for one contiguous turned block and sets every place's turned flag, that of unidentified places
/// too. The rotation is kept only if its angle is significant and it predicts the block's places better.
Turn searchTurn(Catalogue& places, const RotationSettings& settings, Monitor& monitor);

} // namespace ptolemy
