#include "core/base/scoring.h"

#include <algorithm>

namespace ptolemy {

double improve(VectorXd& point, Score& score, const std::function<Score(const VectorXd&)>& scoreAt,
               double shortest) {
    VectorXd step = score.step();
    step /= std::max(1.0, step.cwiseAbs().maxCoeff());
    for (; step.cwiseAbs().maxCoeff() >= shortest; step /= 2)
        if (Score next = scoreAt(point + step); next.value > score.value) {
            point += step;
            score = std::move(next);
            return step.cwiseAbs().maxCoeff();
        }
    return 0;
}

} // namespace ptolemy
