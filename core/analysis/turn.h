#pragma once

#include "core/analysis/rectify.h"

namespace ptolemy {

struct Turn {
    /// The angle is 0 if nothing is turned.
    Rotation rotation = Rotation();
    std::optional<RotationEstimate> estimate = {};
};

/// Settles the rotation from what the settings give, estimating or searching for the rest, and sets
/// every place's turned flag.
Turn resolveTurn(Catalogue& places, const RectifySettings& settings, Monitor& monitor);

} // namespace ptolemy
