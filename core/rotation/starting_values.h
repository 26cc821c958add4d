#pragma once

#include "core/rotation/adjustment.h"
#include "core/rotation/conditions.h"

namespace ptolemy {

/// Approximate unknowns for the adjustment, the likeliest first. They come from closed-form fits,
/// so no angle and no place on the globe is favoured.
std::vector<RotationUnknowns> startingValues(const std::vector<RotationControl>& controls,
                                             const RotationOptions& options);

/// The model with every value that the options fix.
RotationUnknowns withFixedValues(RotationUnknowns model, const RotationOptions& options);

} // namespace ptolemy
