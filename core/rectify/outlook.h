#pragma once

#include "core/rectify/on_land.h"

namespace ptolemy {

/// Reports the median error to expect for the unidentified places, and warns if the control points do not
/// surround them. Returns that error in kilometres; empty if there are no such places.
std::optional<double> reportOutlook(const ModelData& model, const Predictions& predictions, Monitor& monitor);

} // namespace ptolemy
