#pragma once

#include "core/coast/placing.h"

namespace ptolemy {

/// Kriging from the control points and from the boxes of unidentified places. The centre of a box is an
/// observation with the variance of a point that may lie anywhere in it. Such observations have no say in the
/// model.
Kriging krigingWithBoxes(std::vector<ControlPoint> controls, const ErrorModel& model,
                         const std::vector<LostPlace>& places);

} // namespace ptolemy
