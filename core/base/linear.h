#pragma once

#include <Eigen/Core>

namespace ptolemy {

// Eigen's factorisations and products take seconds to compile for each type of matrix that they are used
// with. These functions instantiate them once for the whole core.

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Cholesky's factorisation A = L·Lᵀ of a positive definite matrix.
class Cholesky {
public:
    /// Only the lower triangle is read.
    explicit Cholesky(MatrixXd matrix = {});

    /// False if the matrix was not positive definite. Nothing else may be called then.
    bool valid() const { return valid_; }
    /// A⁻¹·B.
    MatrixXd solve(MatrixXd columns) const;
    /// The same for one column, and much faster for a small matrix.
    VectorXd solveOne(VectorXd column) const;
    /// L, in the lower triangle. The rest is undefined.
    const MatrixXd& factor() const { return factor_; }

private:
    MatrixXd factor_;
    bool valid_ = false;
};

/// A·B.
MatrixXd product(const MatrixXd& a, const MatrixXd& b);

/// Of a small symmetric matrix, the unit eigenvector with the greatest eigenvalue.
VectorXd leadingEigenvector(const MatrixXd& symmetric);

} // namespace ptolemy
