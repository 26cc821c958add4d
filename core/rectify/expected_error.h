#pragma once

#include "core/prediction/model.h"

namespace ptolemy {

/// An unidentified place's corrected ancient position, and what was made of it.
using Located = std::pair<AncientPoint, Estimate>;

/// Tells the monitor what error to expect for the unidentified places, and warns if many lie beyond the
/// control points. Returns the median error, if there are such places.
std::optional<double> reportExpectedError(const ModelData& model, const std::vector<Located>& lost,
                                          Monitor& monitor);

} // namespace ptolemy
