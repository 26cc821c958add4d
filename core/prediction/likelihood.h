#pragma once

#include "core/base/scoring.h"
#include "core/prediction/covariance.h"

namespace ptolemy {

/// The parameters that are estimated: the logarithms of the variances by ErrorPart, the power of the spacing,
/// and the logarithm of the anisotropy.
inline constexpr Index unknownCount = ErrorPart::Count + 2;
VectorXd unknownsOf(const ErrorModel& model);
void setUnknowns(ErrorModel& model, const VectorXd& unknowns);

/// The likelihood of the control points' errors in Vecchia's approximation (1988, J. R. Stat. Soc. B 50,
/// 297–312): each point is predicted from the nearest of those before it, in an order from sparse to dense.
class Likelihood {
public:
    /// The control points must outlive it. Of the model, only the trend and the ranges count here.
    /// With `atSites`, nothing of a point's own error enters its station: it stands at its site, and has the
    /// spacing of its neighbours. That is for points that isDiluted().
    Likelihood(std::vector<ControlPoint>& controls, const ErrorModel& model, bool atSites);

    /// With the doubts that the control points have at present. Without its slopes, which are then zero, it
    /// takes half the time.
    Score score(const VectorXd& unknowns, bool withSlopes = true);
    /// Sets each point's doubt and roughness from its nearest neighbours. Returns the greatest change in a
    /// weight.
    double updateDoubts(const VectorXd& unknowns);

private:
    struct Sums;
    struct Conditional {
        double variance = 0;
        /// In standard deviations.
        double squaredMiss = 0;
    };

    /// A control point, followed by those that predict it.
    struct Cluster {
        std::vector<std::size_t> points;
        /// The lower triangle, row by row. No unknown changes them.
        std::vector<Lag> lags = {};
    };

    void measureLags(std::vector<Cluster>& clusters) const;
    void findPredecessors(const std::vector<Pair>& points);
    void moveTo(const VectorXd& unknowns);
    /// Predicts the first point of the cluster from the others, and adds its share to the slopes in the sums
    /// if there are any.
    Conditional conditional(const Cluster& cluster, Sums* sums) const;

    std::vector<ControlPoint>& controls_;
    ErrorModel model_;
    std::vector<Station> stations_;
    std::vector<Kilometres> errors_;
    std::vector<Cluster> predecessors_;
    std::vector<Cluster> neighbours_;
};

} // namespace ptolemy
