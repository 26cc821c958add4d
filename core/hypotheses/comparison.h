#pragma once

#include "core/rotation/estimate.h"

namespace ptolemy {

struct Hypothesis {
    std::string name;
    Rotation rotation;
};

struct HypothesisFit {
    RotationFit fit;
    /// Root mean square of the corrections, in modern kilometres.
    double rmsKm = 0;
    /// The probability of so large a vᵀPv if the hypothesis is true.
    double pValue = 0;
    /// 1 for the least vᵀPv.
    std::size_t rank = 0;
    /// The probability that a true hypothesis fits so much worse than the free estimate, by an F-test. It
    /// does not depend on the size of the sigmas, and is far sharper. Empty if the estimate has nothing free.
    std::optional<double> pAgainstFree = {};
};

/// Fits each hypothesis with its own shift to the same control points under the same sigmas: those of a
/// free estimate. If even that fails the overall test, the sigmas are widened by its s0, since otherwise
/// every hypothesis would be rejected for the sigmas' fault. Throws Error as estimateRotation() does.
std::vector<HypothesisFit> compareRotations(const OrderedPlaces& places,
                                            const std::vector<Hypothesis>& hypotheses,
                                            const RotationSettings& settings, Monitor& monitor);

} // namespace ptolemy
