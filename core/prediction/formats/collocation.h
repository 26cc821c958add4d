#pragma once

#include "core/prediction/predictor.h"

#include <memory>

namespace ptolemy {

/// What makes two places err alike. Each has a variance of its own.
enum Component : std::size_t {
    Noise,  ///< Nothing: a place's own error.
    Range1, ///< Nearness, over five ranges, each three times the last.
    Range2,
    Range3,
    Range4,
    Range5,

    SameProvince,
    SameType,  ///< Coast, inland, islands.
    TextOrder, ///< Nearness in the text.
    ComponentCount
};

struct CollocationParameters {
    /// The trend: modern = modernCentre + slopes · (ancient − ancientCentre); slopes.lon is the first row.
    AncientPoint ancientCentre;
    ModernPoint modernCentre;
    PerAxis<Pair> slopes;
    /// The shortest range.
    double rangeKm = 1;
    /// In square kilometres.
    std::array<double, ComponentCount> variances{};
    /// How the error divides between east and north; their mean is 1.
    Pair anisotropy{1, 1};

    bool valid() const;
    ModernPoint trend(AncientPoint point) const;
};

/// Least-squares collocation (kriging; Moritz 1980, Advanced Physical Geodesy) of the residuals of an affine
/// trend, from a fixed number of nearest control points, so that the cost of a prediction does not grow with
/// their total.
std::unique_ptr<Predictor> collocationOver(std::vector<ControlPoint> controls,
                                           const CollocationParameters& parameters);

} // namespace ptolemy
