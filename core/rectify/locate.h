#pragma once

#include "core/catalogue/strays.h"
#include "core/rectify/rectify.h"
#include "core/rectify/verdicts.h"

namespace ptolemy {

/// The places, the control points and the units as a model holds them.
ModelData assembleModel(const OrderedPlaces& places, const std::vector<TestedPlace>& tested,
                        const RectifySettings& settings, const Rectification& result);

/// Estimates the model's errors from its control points.
void estimateErrors(ModelData& model, Monitor& monitor);

/// If the turns were `searched` for, lost places take the side of the control points around them, and so does
/// a place whose identification its neighbours contradict. Such an identification has no vote. Places that
/// lie far from their province are reported.
void settleSides(const OrderedPlaces& places, const Strays& strays, bool searched, Rectification& result,
                 Monitor& monitor);

/// Gives every place outside the units its position and ellipse.
void locatePlaces(const OrderedPlaces& places, const Strays& strays, Method method, Rectification& result,
                  Monitor& monitor);

} // namespace ptolemy
