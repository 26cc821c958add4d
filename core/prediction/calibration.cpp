#include "core/prediction/calibration.h"

#include "core/base/statistics.h"
#include "core/prediction/rehearsals.h"

namespace ptolemy {
namespace {

// Tuned by cross-validating whole runs, on half of the provinces and on simulations of 3 to 2,000 control
// points.
constexpr double freedom = 4;
/// Student's radius counts as this many trials, and the radius without a gap as so many across one.
constexpr double priorTrials = 4;
constexpr double priorGapTrials = 1;
/// The method was fitted to the same control points, so new places are missed by a little more:
/// by this share, and by so many over the number of redundant trials. Below a few of these, the fit follows
/// what is usual rather than them, and the second share falls again.
constexpr double leastAllowance = 0.04;
constexpr double allowanceTrials = 0.9;
constexpr double fewTrials = 3;
/// The same across a gap, which few independent districts may be all that shows.
constexpr double allowanceGaps = 0.5;
/// Lost places lie in districts less known than any gap among the control points, so radii widen by up to
/// this share, half of it at this distance.
constexpr double farAllowance = 0.15;
constexpr double farKm = 120;
/// Trials along a densely known road or within a cluster stay on it, so they do not show the step off it. The
/// first gap's radius widens by up to this share, beginning where it is so many spacings of the control
/// points.
constexpr double asideAllowance = 1.2;
constexpr double asideSpacings = 2;
constexpr double leastRadius = 1e-3;

double studentRadius(double probability) {
    return std::sqrt(freedom * (std::pow(1 - probability, -2 / freedom) - 1));
}

/// Few trials cannot show a high quantile; the highest that they can is stretched as Student's tail would be.
double radiusOf(const std::vector<double>& distances, double probability) {
    const auto count = static_cast<double>(distances.size());
    const double shown = std::min(probability, count / (count + 2));
    const double position = count < 2 ? 0 : std::clamp(((count + 1) * shown - 1) / (count - 1), 0.0, 1.0);
    return std::max(leastRadius, quantile(distances, position)) * studentRadius(probability) /
           studentRadius(shown);
}

double blend(double prior, double priorWeight, double found, double weight) {
    return std::pow(prior, priorWeight / (priorWeight + weight)) *
           std::pow(found, weight / (priorWeight + weight));
}

/// The factor for a gap whose trials lay `km` from a control point and are worth `weight` independent ones.
double allowanceAcross(std::size_t gap, double weight, double km, double spacingKm, double structure) {
    const double aside = square(std::max(0.0, 1 - asideSpacings * spacingKm / km)) * gapsKm[1] / gapsKm[gap];
    const double far = square(km) / (square(km) + square(farKm));
    return (1 + structure * allowanceGaps / (1 + weight)) * (1 + structure * asideAllowance * aside) *
           (1 + structure * farAllowance * far);
}

} // namespace

Calibration::Knot Calibration::at(double km) const {
    const auto above =
        std::find_if(knots.begin(), knots.end(), [km](const Knot& knot) { return knot.km > km; });
    if (above == knots.begin() || above == knots.end())
        return above == knots.begin() ? knots.front() : knots.back();
    const Knot& below = *(above - 1);
    const double share = std::log((1 + km) / (1 + below.km)) / std::log((1 + above->km) / (1 + below.km));
    return {km, std::lerp(below.radius, above->radius, share),
            std::lerp(below.medianRadius, above->medianRadius, share)};
}

Ellipse Calibration::ellipseFor(const Estimate& estimate) const {
    return Ellipse::fromCovariance(estimate.variance, estimate.covariance, at(estimate.nearestKm).radius);
}

double Calibration::medianErrorKm(const Estimate& estimate) const {
    const Ellipse half =
        Ellipse::fromCovariance(estimate.variance, estimate.covariance, at(estimate.nearestKm).medianRadius);
    return (half.major + half.minor) / 2;
}

Calibration calibrate(const std::vector<Outcome>& outcomes, double probability, double structure) {
    // The shift takes up one place.
    constexpr double trendPlaces = 1;
    Calibration calibration;
    Calibration::Knot prior{0, studentRadius(probability), studentRadius(0.5)};
    double allowance = 1;
    for (std::size_t gap = 0; gap < gapsKm.size(); ++gap) {
        std::vector<double> distances;
        std::vector<double> nearest;
        double weight = gap == 0 ? -trendPlaces : 0;
        for (const Outcome& outcome : outcomes)
            if (outcome.gap == gap) {
                const Estimate& estimate = outcome.estimate;
                distances.push_back(Ellipse::fromCovariance(estimate.variance, estimate.covariance, 1)
                                        .normalisedDistance(outcome.error));
                nearest.push_back(estimate.nearestKm);
                weight += outcome.weight;
            }
        const double km = median(nearest);
        if (gap > 0 && (distances.empty() || km <= calibration.knots.back().km))
            continue;
        const double priorWeight = gap == 0 ? priorTrials : priorGapTrials;
        if (weight > 0)
            prior = {km, blend(prior.radius, priorWeight, radiusOf(distances, probability), weight),
                     blend(prior.medianRadius, priorWeight, radiusOf(distances, 0.5), weight)};
        if (const double redundant = static_cast<double>(distances.size()) - 2; gap == 0)
            allowance = 1 + leastAllowance +
                        allowanceTrials * std::max(0.0, redundant) / (square(redundant) + square(fewTrials));
        const double wider =
            allowance *
            (gap == 0 ? 1 : allowanceAcross(gap, weight, km, calibration.knots.front().km, structure));
        calibration.knots.push_back({km, wider * prior.radius, allowance * prior.medianRadius});
    }
    return calibration;
}

double medianOfErrors(const std::vector<double>& medianKm) {
    constexpr int quantiles = 9;
    std::vector<double> errors;
    for (const double km : medianKm)
        for (int q = 0; q < quantiles; ++q)
            errors.push_back(km * studentRadius((q + 0.5) / quantiles) / studentRadius(0.5));
    return median(errors);
}

} // namespace ptolemy
