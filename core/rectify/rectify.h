#pragma once

#include "core/rectify/result.h"
#include "core/rectify/settings.h"

namespace ptolemy {

/// The main job. Throws Error for input that it cannot use, and Cancelled.
Rectification rectify(const OrderedPlaces& places, const RectifySettings& settings, Monitor& monitor);

/// Predicts the places outside every unit by another method. `places` are those that gave the result.
void predictAgain(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor);

} // namespace ptolemy
