#pragma once

#include "core/base/linear.h"

#include <functional>

namespace ptolemy {

/// A log-likelihood or log-posterior at one point, with its gradient and its Fisher information.
struct Score {
    double value = 0;
    VectorXd gradient;
    MatrixXd information;

    /// The full step of Fisher scoring, and what it would gain if the function were quadratic.
    VectorXd step() const { return Cholesky(information).solveOne(gradient); }
    double expectedGain() const { return step().dot(gradient) / 2; }
};

/// Makes one step of Fisher scoring from `point`, whose score is `score`, and updates both. No coordinate
/// moves by more than 1, and the step is halved until it raises the value. Returns its greatest coordinate,
/// which is 0 if no step of at least `shortest` did.
double improve(VectorXd& point, Score& score, const std::function<Score(const VectorXd&)>& scoreAt,
               double shortest);

} // namespace ptolemy
