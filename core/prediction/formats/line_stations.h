#pragma once

#include "core/prediction/covariance.h"

namespace ptolemy {

/// The stations of a stored model whose ErrorModel::lineKm is not noLineKm. Where a control point's modern
/// neighbours lie on a line, its station is moved onto that line.
std::vector<Station> stationsOnLines(const ErrorModel& model, std::span<const ControlPoint> controls);

} // namespace ptolemy
