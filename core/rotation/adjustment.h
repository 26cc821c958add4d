#pragma once

#include "core/base/statistics.h"
#include "core/catalogue/place.h"
#include "core/geo/ellipse.h"
#include "core/rotation/rotation.h"

namespace ptolemy {

/// A turned place with its identification. Modern longitudes must be unwrapped.
struct RotationControl {
    std::string id;
    AncientPoint ancient;
    ModernPoint modern;
    /// Of the raw ancient coordinates.
    Sigmas sigma;
};

std::vector<std::string> idsOf(const std::vector<RotationControl>& controls);

/// Advance information on one axis: scale · at + shift = degrees ± sigma. With at = 0 it is the shift's.
struct ShiftPrior {
    double degrees = 0;
    ArcMinutes sigma;
    double at = 0;
};

struct ScalePrior {
    double value = 1;
    double sigma = 0;
};

/// Whatever is given is held fixed; the rest is adjusted.
struct RotationOptions {
    OptionalPair scales = {};
    OptionalPair pivot = {};
    std::optional<double> angle = {};
    PerAxis<std::optional<ShiftPrior>> shiftPrior = {};
    PerAxis<std::optional<ScalePrior>> scalePrior = {};
    double alpha = 0.05;
    double probability = 0.8;

    /// Throws Error for values out of range.
    void validate() const;
};

/// Standard deviations are scaled by s0, and are zero for fixed values.
struct RotationFit {
    Rotation rotation;
    Pair shift;
    Scales scales;
    Sigmas pivotSd;
    ArcMinutes angleSd;
    Sigmas shiftSd;
    Pair scaleSd;
    /// In degrees of arc.
    Ellipse pivotEllipse;
    double s0 = 0;
    TestResult overall;
    /// The data cannot tell pivot from shift, so the pivot was held loosely at the control points' centre.
    bool weakPivot = false;
    /// For each control point, adjusted minus observed.
    std::vector<PerAxis<ArcMinutes>> corrections;
};

inline constexpr std::size_t fewestControlPoints = 3;
/// Bounds for starting values and priors. Ptolemy's scales lie between about 1 and 1.6.
inline constexpr double leastPlausibleScale = 0.1;
inline constexpr double greatestPlausibleScale = 10;

/// The Gauss-Helmert adjustment of pivot, angle, average shift and, if not given, scales.
/// It finds its own starting values, unless `start` has an earlier fit under the same options.
/// Throws Error for too few control points, an undetermined rotation, or no convergence.
RotationFit adjustRotation(const std::vector<RotationControl>& controls, const RotationOptions& options,
                           const RotationFit* start = nullptr);

} // namespace ptolemy
