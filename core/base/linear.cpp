#include "core/base/linear.h"

#include <Eigen/Cholesky>

#include <utility>

namespace ptolemy {

Cholesky::Cholesky(MatrixXd matrix) : factor_(std::move(matrix)) {
    valid_ = factor_.size() == 0 || Eigen::LLT<Eigen::Ref<MatrixXd>>(factor_).info() == Eigen::Success;
}

MatrixXd Cholesky::solve(MatrixXd columns) const {
    if (columns.size() > 0) {
        factor_.triangularView<Eigen::Lower>().solveInPlace(columns);
        factor_.triangularView<Eigen::Lower>().transpose().solveInPlace(columns);
    }
    return columns;
}

VectorXd Cholesky::solveOne(VectorXd column) const {
    const Index count = column.size();
    for (Index j = 0; j < count; ++j) {
        column[j] /= factor_(j, j);
        column.tail(count - j - 1) -= column[j] * factor_.col(j).tail(count - j - 1);
    }
    for (Index j = count; j-- > 0;)
        column[j] =
            (column[j] - factor_.col(j).tail(count - j - 1).dot(column.tail(count - j - 1))) / factor_(j, j);
    return column;
}

MatrixXd product(const MatrixXd& a, const MatrixXd& b) {
    return a * b;
}

// The power method, sped up by squaring. The shift makes all eigenvalues positive, and fifty squarings part
// two of them that differ in the last digits of a double.
VectorXd leadingEigenvector(const MatrixXd& symmetric) {
    constexpr int squarings = 50;
    MatrixXd power = symmetric;
    power.diagonal().array() += symmetric.norm() + std::numeric_limits<float>::min();
    for (int step = 0; step < squarings; ++step) {
        power /= power.norm();
        power = product(power, power);
    }
    Index longest = 0;
    power.diagonal().maxCoeff(&longest);
    return power.col(longest).normalized();
}

} // namespace ptolemy
