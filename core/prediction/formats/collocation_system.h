#pragma once

#include "core/prediction/formats/collocation.h"

#include <Eigen/Core>

namespace ptolemy {

/// The target, as point 0, and its nearest control points.
struct Collocation::System {
    static constexpr int mostNeighbours = 24;
    static constexpr int mostPoints = mostNeighbours + 1;
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints>;
    using Components = Eigen::Matrix<double, ComponentCount, 1>;

    std::vector<Neighbour> neighbours;
    /// Each component's correlation, in a row for each pair of points in the lower triangle, column by
    /// column.
    Eigen::Matrix<double, Eigen::Dynamic, ComponentCount> correlations;
    /// For each neighbour, a multiple of the local variance that fades it out at the neighbourhood's edge.
    /// It keeps predictions continuous where the nearest control points change.
    Vector fading;

    struct Solution {
        /// The predicted residual, and the variance of its error on either axis.
        Kilometres residual;
        double variance = 0;
        Vector weights;
        /// The neighbours' residuals times the inverse covariance.
        PerAxis<Vector> duals;
    };

    Solution solve(const Collocation& collocation, const std::vector<ControlPoint>& controls,
                   const CollocationParameters& parameters, bool withDuals) const;
    /// aᵀ·C·b for each component's correlation matrix C; the vectors begin with the target.
    Components bilinear(const Vector& a, const Vector& b) const;
};

} // namespace ptolemy
