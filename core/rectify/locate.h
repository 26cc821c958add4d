#pragma once

#include "core/rectify/rectify.h"

namespace ptolemy {

/// The places, control points and units as a model that is still to be fitted. It lists the places in their
/// order. The control points' `place` is an index into the catalogue.
ModelData assembleModel(const OrderedPlaces& places, std::vector<ControlPoint> controls,
                        const RectifySettings& settings, const Rectification& result);

} // namespace ptolemy
