#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/lost_place.h"
#include "core/prediction/error_model.h"

namespace ptolemy {

/// The control points, followed by the centre of each box that tells its neighbours something.
std::vector<ControlPoint> withBoxes(std::vector<ControlPoint> controls, const ErrorModel& model,
                                    const OrderedPlaces& catalogue, const std::vector<LostPlace>& places);

} // namespace ptolemy
