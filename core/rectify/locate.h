#pragma once

#include "core/rectify/rectify.h"

namespace ptolemy {

// Here the places are those of withoutStrays().

/// The places, the control points and the units as a model holds them. `chosen` is from testPlaces().
ModelData assembleModel(const OrderedPlaces& places, const std::vector<Link>& chosen,
                        const RectifySettings& settings, const Rectification& result);

/// Estimates the model's errors from its control points.
void estimateErrors(ModelData& model, Monitor& monitor);

/// If the turns were `searched` for, lost places take the side of the control points around them, and so does
/// a place whose identification its neighbours contradict. Such an identification has no vote.
void settleSides(const OrderedPlaces& places, bool searched, Rectification& result);

/// Gives every place its expected position, and every place outside the units its position and ellipse.
void locatePlaces(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor);

} // namespace ptolemy
