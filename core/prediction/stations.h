#pragma once

#include "core/prediction/error_model.h"

// A lost place has only an ancient position, so distances are taken on Ptolemy's map. But a control point's
// error is part of its ancient position. Where the sites spread less than their errors, as across a road or
// within a dense cluster, that error passes for a property of the map: Ptolemy seems to have squeezed the
// whole country onto the road (regression dilution; Fuller 1987, Measurement Error Models).

namespace ptolemy {

/// Whether that is so around most control points. Of the model, only the trend counts.
bool isDiluted(const std::vector<ControlPoint>& controls, const ErrorModel& model);

/// Sets each point's correction, which takes its error out of its position in the directions in which that is
/// so (regression calibration; Carroll et al. 2006, Measurement Error in Nonlinear Models).
void correctStations(std::vector<ControlPoint>& controls, const ErrorModel& model);

inline bool isCorrected(const std::vector<ControlPoint>& controls) {
    return std::any_of(controls.begin(), controls.end(),
                       [](const ControlPoint& own) { return own.correction != Pair(); });
}

} // namespace ptolemy
