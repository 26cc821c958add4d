#include "core/prediction/calibration.h"

#include "core/base/fitted.h"
#include "core/base/lists.h"
#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/geo/sphere.h"
#include "core/prediction/error_model.h"

#include <map>

namespace ptolemy {
namespace {

/// The sides of the squares that are withheld whole: single places, districts and provinces.
constexpr std::array<double, 3> holdoutKm = {0, 200, 700};
constexpr std::size_t holdoutFolds = 5;
/// So many trials show a share of 80% to within two points, so further folds are not run.
constexpr std::size_t ampleTrials = 400;
/// They must come from so many squares or provinces, or radiusOf() would add more than two points for their
/// fewness.
constexpr double ampleSquares = 40;
/// What is expected beforehand counts as this many independent trials: the least that can show a share of
/// 80%.
constexpr double expectedTrials = 4;

constexpr double leastRadius = 1e-3;

/// A new place is ranked among the n independent trials and itself, so the share that is needed of them is
/// higher by (n + 1) / n. That is bent to stay below 1. Few places cannot show so high a quantile; the
/// highest that they can is stretched as Student's tail would be.
double radiusOf(const std::vector<double>& distances, double probability, double trials) {
    const auto count = static_cast<double>(distances.size());
    const double needed =
        1 - (1 - probability) * std::max(0.1, std::exp(-probability / (1 - probability) / trials));
    const double shown = std::min(needed, count / (count + 1));
    return std::max(leastRadius, quantile(distances, shown)) * studentRadius(needed) / studentRadius(shown);
}

double blend(double expected, double found, double trials) {
    return expected * std::pow(found / expected, trials / (expectedTrials + trials));
}

/// The outcomes across one gap.
class Trials {
public:
    Trials(const std::vector<Outcome>& outcomes, std::size_t gap, double structure) {
        for (const Outcome& outcome : outcomes)
            if (const Estimate& estimate = outcome.estimate; outcome.gap == gap) {
                outcomes_.push_back(&outcome);
                distances_.push_back(Ellipse::fromCovariance(estimate.variance, estimate.covariance, 1)
                                         .normalisedDistance(outcome.error));
                weights_ += std::lerp(1.0, outcome.weight, structure);
            }
    }

    bool empty() const { return outcomes_.empty(); }

    double medianKm() const {
        return median(eachOf(outcomes_, [](const Outcome* own) { return own->estimate.nearestKm; }));
    }

    /// What these trials make of the knot that was expected.
    Calibration::Knot knot(const Calibration::Knot& expected, double probability) const {
        const double trials = independentTrials(probability);
        std::array<std::vector<double>, 2> byGround;
        for (std::size_t k = 0; k < outcomes_.size(); ++k)
            byGround[outcomes_[k]->onShore ? 1 : 0].push_back(std::max(leastRadius, distances_[k]));
        double factor = expected.shoreFactor;
        // The ratio of two quantiles is as certain as one quantile from so many fewer trials.
        if (const double share =
                static_cast<double>(byGround[1].size()) / static_cast<double>(outcomes_.size());
            share > 0 && share < 1)
            factor = blend(factor, quantile(byGround[1], probability) / quantile(byGround[0], probability),
                           trials * share * (1 - share));
        std::vector<double> pooled = byGround[0];
        for (const double distance : byGround[1])
            pooled.push_back(distance / factor);
        return {medianKm(), blend(expected.radius, radiusOf(pooled, probability, trials), trials),
                blend(expected.medianRadius, std::max(leastRadius, median(distances_)), trials), factor};
    }

private:
    /// The effective size of a sample of clusters (Kish 1965, Survey Sampling): that of a simple sample which
    /// would show the share inside the ellipses as well.
    double independentTrials(double probability) const {
        // So many groups show the variance between them to within a third.
        constexpr std::size_t fewestGroups = 20;
        const double radius = quantile(distances_, probability);
        std::map<std::size_t, double> excess;
        for (std::size_t k = 0; k < outcomes_.size(); ++k)
            excess[outcomes_[k]->group] += (distances_[k] <= radius ? 1 : 0) - probability;
        if (excess.size() < fewestGroups)
            return weights_;
        double squares = negligible;
        for (const auto& [group, own] : excess)
            squares += square(own);
        const auto count = static_cast<double>(outcomes_.size());
        return std::max(weights_, std::min(count, probability * (1 - probability) * square(count) / squares));
    }

    std::vector<const Outcome*> outcomes_;
    /// In standard deviations.
    std::vector<double> distances_;
    double weights_ = 0;
};

/// A point of the square that holds the position.
ModernPoint squareOf(ModernPoint position, double km) {
    if (km == 0)
        return position;
    const double step = km / kmPerDegree;
    const double lat = (std::floor(position.lat / step) + 0.5) * step;
    const double across = km / kmPerDegreeAt(std::clamp(lat, -80.0, 80.0)).lon;
    return {std::floor(position.lon / across) * across, lat};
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
            std::lerp(below.medianRadius, above->medianRadius, share),
            std::lerp(below.shoreFactor, above->shoreFactor, share)};
}

Ellipse Calibration::ellipseFor(const Estimate& estimate, bool onShore) const {
    const Knot knot = at(estimate.nearestKm);
    return Ellipse::fromCovariance(estimate.variance, estimate.covariance,
                                   knot.radius * (onShore ? knot.shoreFactor : 1));
}

double Calibration::medianErrorKm(const Estimate& estimate) const {
    const Ellipse half =
        Ellipse::fromCovariance(estimate.variance, estimate.covariance, at(estimate.nearestKm).medianRadius);
    return (half.major + half.minor) / 2;
}

std::vector<std::vector<Outcome>> planHoldouts(const std::vector<ControlPoint>& controls) {
    // Most places that lie far from all control points are in a province that has none. So where there are
    // enough provinces, they are the widest holdouts.
    std::map<int, ModernPoint> provinces;
    for (const ControlPoint& control : controls) {
        ModernPoint& westmost = provinces.emplace(control.context.province, control.modern).first->second;
        westmost = std::min(westmost, control.modern);
    }
    const bool byProvince = provinces.size() >= 2 * holdoutFolds && !provinces.contains(-1);
    std::vector<std::vector<Outcome>> holdouts;
    for (std::size_t gap = 0; gap < holdoutKm.size(); ++gap) {
        std::map<double, std::vector<std::size_t>> squares;
        for (std::size_t c = 0; c < controls.size(); ++c) {
            const ModernPoint square = byProvince && gap + 1 == holdoutKm.size()
                                           ? provinces[controls[c].context.province]
                                           : squareOf(controls[c].modern, holdoutKm[gap]);
            squares[randomKeyOf(square.lon, square.lat, 1 + gap)].push_back(c);
        }
        // The squares are dealt out in the order of their keys, so that the folds are of one size.
        std::array<std::vector<Outcome>, holdoutFolds> folds;
        std::size_t dealt = 0;
        for (const auto& [key, members] : squares) {
            for (const std::size_t c : members)
                folds[dealt * holdoutFolds / squares.size()].push_back(
                    {c, gap, 1.0 / static_cast<double>(members.size()), {}, {}, false, dealt});
            ++dealt;
        }
        std::size_t trials = 0;
        double squaresTried = 0;
        for (std::vector<Outcome>& fold : folds)
            if ((trials < ampleTrials || squaresTried < ampleSquares) && !fold.empty() &&
                fold.size() + 2 <= controls.size()) {
                trials += fold.size();
                squaresTried += static_cast<double>(squares.size()) / holdoutFolds;
                holdouts.push_back(std::move(fold));
            }
    }
    return holdouts;
}

Calibration calibrate(const std::vector<Outcome>& outcomes, double probability, double structure,
                      double regionalVariance) {
    Calibration calibration;
    const double usualFactor = std::lerp(1.0, fitted::radiusFactor, structure);
    Calibration::Knot knot{0, usualFactor * studentRadius(probability), usualFactor * studentRadius(0.5)};
    // A few districts may agree by chance, and the model then looks smoother than the map is. So across a
    // gap, the errors that are expected beforehand are those of the Geography, up to twice the model's
    // variance.
    constexpr double mostWidening = std::numbers::sqrt2;
    const double smoothness =
        std::sqrt(fitted::variances[ErrorPart::Regional] / (regionalVariance + negligible));
    const double usualRadius = structure * knot.radius * std::clamp(smoothness, 1.0, mostWidening);
    for (std::size_t gap = 0; gap < holdoutKm.size(); ++gap) {
        const Trials trials(outcomes, gap, structure);
        if (gap > 0 && (trials.empty() || trials.medianKm() <= calibration.knots.back().km))
            continue;
        // A wider gap is expected to need the radius of the one before, and no less than the usual one.
        knot.radius = std::max(knot.radius, gap > 0 ? usualRadius : 0);
        knot.medianRadius = std::max(
            knot.medianRadius, gap > 0 ? usualRadius * studentRadius(0.5) / studentRadius(probability) : 0);
        if (!trials.empty())
            knot = trials.knot(knot, probability);
        calibration.knots.push_back(knot);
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
