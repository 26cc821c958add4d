#pragma once

#include "core/prediction/covariance.h"
#include "core/prediction/selection.h"

namespace ptolemy {

/// Predicts the error at a place from the control points around it. A fixed number of them take part, so the
/// cost of a prediction does not grow with their total. They fade out towards the edge of the neighbourhood,
/// which keeps the predictions continuous.
class Kriging : public Predictor {
public:
    Kriging(std::span<const ControlPoint> controls, const ErrorModel& model);
    /// The same with anchors: lost places that the coast has placed, whose `doubt` is the variance of that.
    Kriging(Kriging other, std::span<const ControlPoint> anchors);

    Estimate predict(const Target& target) const override;

    struct Solution {
        Estimate estimate;
        /// Of the prediction's error, before anisotropy; and the share of it that neighbours have in common.
        double variance = 0;
        double sharedShare = 0;
        /// With the error of the prediction before it.
        double correlation = 0;
    };
    /// Predicts a row of places from the same points, which are all that any of them would take. Far from the
    /// control points, predictions from different ones would not keep the shape of the row.
    std::vector<Solution> predictTogether(std::span<const Target> targets) const;

private:
    struct Point {
        Station station;
        Kilometres error;
        double doubt = 0;
    };
    struct Request {
        const Target* target = nullptr;
        std::vector<Participant> near;
        Station station;
    };

    void select(std::vector<std::size_t> points, int taken);
    std::vector<Participant> participantsFor(const Target& target) const;
    Request requestFor(const Target& target) const;
    MatrixXd wideAmong(const std::vector<std::size_t>& points) const;
    /// `points` holds each participant of the requests once.
    void solve(std::span<const Request> requests, const std::vector<std::size_t>& points,
               std::vector<Solution>& solutions) const;
    Estimate estimateOf(const Request& request, Kilometres error, double variance) const;

    ErrorModel model_;
    std::size_t controlCount_;
    std::vector<Point> points_;
    std::vector<PointSelection> selections_;
};

} // namespace ptolemy
