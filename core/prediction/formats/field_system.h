#pragma once

#include "core/prediction/formats/field.h"

#include <Eigen/Core>

namespace ptolemy {

/// The target, as point 0, and the control points that predict it.
struct Field::System {
    static constexpr int mostPoints = 41;
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints>;
    using Terms = Eigen::Matrix<double, Term::Count, 1>;

    std::vector<Taken> neighbours;
    /// A row for each pair of points in the lower triangle, column by column: each term's correlation,
    /// and the covariance from the trend.
    Eigen::Matrix<double, Eigen::Dynamic, Term::Count> correlations;
    Eigen::VectorXd trend;
    /// The scales that the neighbours' residuals refer to.
    Scales scales;
    double remoteness = 0;
    PerAxis<Vector> residuals;

    struct Solution {
        /// The predicted residual, and the variance of its error on either axis.
        Kilometres residual;
        double variance = 0;
        Vector weights;
        /// The neighbours' residuals times the inverse covariance.
        PerAxis<Vector> duals;
    };

    Solution solve(const std::vector<ControlPoint>& controls, const FieldParameters& parameters,
                   bool withDuals) const;
};

/// The lower triangle of the covariance of the errors at these nodes.
Eigen::MatrixXd covarianceOf(const std::vector<Field::Node>& nodes, const FieldParameters& parameters);

} // namespace ptolemy
