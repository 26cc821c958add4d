#include "core/prediction/estimation.h"

#include "core/base/fitted.h"
#include "core/base/knob.h"
#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geo/neighbours.h"
#include "core/prediction/covariance.h"

#include <iostream>
#include <numeric>

namespace ptolemy {
namespace {

// The unknowns are the logarithms of the variances, then these two.
constexpr Index spacingUnknown = ErrorPart::Count;
constexpr Index anisotropyUnknown = spacingUnknown + 1;
constexpr Index unknownCount = anisotropyUnknown + 1;
using Unknowns = Eigen::Matrix<double, unknownCount, 1>;
using Information = Eigen::Matrix<double, unknownCount, unknownCount>;

/// How many neighbours predict a control point in the likelihood, and how many judge whether it is a gross
/// error.
#define conditioningPoints std::size_t(X("CP", 15))
#define judgingPoints std::size_t(X("JP", 10))
// A safeguard, ten times what real data need.
constexpr int mostIterations = 300;
constexpr std::size_t mostPoints = 32;
/// Half the squared radius that holds all but a thousandth of Student's distribution.
constexpr double greatestRoughness = 61;

Unknowns unknownsOf(const ErrorModel& model) {
    Unknowns unknowns;
    unknowns << Parts(model.variances.data()).array().log(), model.spacingPower, std::log(model.anisotropy);
    return unknowns;
}

void setUnknowns(ErrorModel& model, const Unknowns& unknowns) {
    // A standard deviation of ten metres, which keeps error-free data solvable.
    constexpr double leastNoise = 1e-4;
    for (std::size_t part = 0; part < ErrorPart::Count; ++part)
        model.variances[part] = std::exp(unknowns[static_cast<Index>(part)]);
    model.variances[ErrorPart::Noise] = std::max(model.variances[ErrorPart::Noise], leastNoise);
    model.spacingPower = std::clamp(unknowns[spacingUnknown], -2.0, 2.0);
    model.anisotropy = std::exp(unknowns[anisotropyUnknown]);
}

/// The priors are normal. A map may be rougher or finer than the Geography throughout, it may have much less
/// or more of the errors that neighbours share, and each part may differ by itself.
Information priorPrecision(double width) {
    const double overall = X("PO", 1);
    const double structure = X("PS", 1.5);
    const double single = X("P1", 1);
    constexpr double shape = 0.3;
    MatrixXd prior = MatrixXd::Zero(unknownCount, unknownCount);
    constexpr Index parts = ErrorPart::Count;
    prior.topLeftCorner(parts, parts).array() += square(overall);
    prior.block(1, 1, parts - 1, parts - 1).array() += square(structure);
    prior.diagonal().head(parts).array() += square(single);
    prior.diagonal().tail(2).array() += square(shape);
    return Cholesky(square(width) * prior).solve(MatrixXd::Identity(unknownCount, unknownCount));
}

/// The overall scales and shift. They need only be roughly right, since the model's slopes correct them.
void setTrend(ErrorModel& model, const std::vector<ControlPoint>& controls) {
    const std::vector<Link> links(controls.begin(), controls.end());
    model.scales = scalesLeaningOn(fitted::scale, links);
    std::vector<double> values;
    values.reserve(links.size());
    for (const Link& link : links)
        values.push_back(link.modern.lat);
    model.latitude = median(values);
    model.shift = trendOf(links, model.scales).shift;
    values.clear();
    for (const ControlPoint& control : controls)
        if (control.context.spacingKm > 0)
            values.push_back(std::log(control.context.spacingKm));
    model.spacingKm = std::exp(mean(values));
}

/// Sums over the control points.
struct Score {
    double logLikelihood = 0;
    Unknowns gradient = Unknowns::Zero();
    Information information = Information::Zero();
};

class Likelihood {
public:
    /// score() may be called only if it is `scored`.
    Likelihood(std::vector<ControlPoint>& controls, const ErrorModel& model, bool scored)
        : controls_(controls), model_(model) {
        std::vector<Pair> points;
        for (const ControlPoint& control : controls) {
            stations_.push_back(stationAt(model, control.ancient, control.context));
            errors_.push_back(errorOf(model, control));
            points.push_back(plain(model.trend(control.ancient)));
        }
        const NeighbourIndex index(points);
        for (std::size_t i = 0; i < controls.size(); ++i) {
            std::vector<std::size_t>& group = judges_.emplace_back(1, i);
            for (const Neighbour& n : index.around(i, judgingPoints))
                group.push_back(n.index);
        }
        if (scored)
            findPredecessors(points);
    }

    void rescale() {
        for (Station& station : stations_)
            station.scale = std::exp(model_.spacingPower * station.logSpacing);
    }

    /// Under Student's distribution, a point that misses its prediction by far probably has a large variance.
    /// That excess is its doubt. Returns the greatest change in a point's weight.
    double updateDoubts() {
        std::vector<double> doubts(controls_.size());
        std::vector<double> misses(controls_.size());
        std::vector<double> changes(controls_.size());
        parallelFor(controls_.size(), [&](std::size_t i) {
            const Conditional own = conditional(judges_[i], nullptr);
            const double nu = X("DN", 4);
            const double target =
                own.variance * std::max(0.0, (own.squaredMiss - X("D0", 2)) / (nu + 2)) * X("DF", 1);
            doubts[i] = std::lerp(controls_[i].doubt, target, X("DR", 1));
            misses[i] = own.squaredMiss;
            changes[i] = std::abs(own.variance / (own.variance + doubts[i]) -
                                  own.variance / (own.variance + controls_[i].doubt));
        });
        for (std::size_t i = 0; i < controls_.size(); ++i) {
            controls_[i].doubt = doubts[i];
            controls_[i].roughness = std::min(greatestRoughness, misses[i] / 2);
        }
        return quantile(changes, 1);
    }

    Score score() const {
        // A fixed number of partial sums keeps the result independent of the number of threads.
        std::vector<Score> partial(std::min<std::size_t>(16, 1 + predecessors_.size() / 50));
        parallelFor(partial.size(), [&](std::size_t p) {
            for (std::size_t k = p; k < predecessors_.size(); k += partial.size())
                conditional(predecessors_[k], &partial[p]);
        });
        Score total;
        for (const Score& part : partial) {
            total.logLikelihood += part.logLikelihood;
            total.gradient += part.gradient;
            total.information += part.information;
        }
        return total;
    }

private:
    struct Conditional {
        double variance = 0;
        /// In standard deviations.
        double squaredMiss = 0;
    };

    void findPredecessors(const std::vector<Pair>& points) {
        const std::vector<double> separations = separationsOf(controls_);
        std::vector<std::size_t> order(points.size());
        std::iota(order.begin(), order.end(), 0);
        const auto keyOf = [&](std::size_t i) { return std::pair(-separations[i], controls_[i].modern); };
        std::stable_sort(order.begin(), order.end(),
                         [&](std::size_t a, std::size_t b) { return keyOf(a) < keyOf(b); });
        // The index holds the first 2, 4, 8 … points, so at least half of those in it precede the one in
        // question.
        std::vector<Pair> first;
        NeighbourIndex index;
        for (std::size_t k = 1; k < order.size(); ++k) {
            if (first.size() < k) {
                while (first.size() < std::min(2 * k, order.size()))
                    first.push_back(points[order[first.size()]]);
                index = NeighbourIndex(first);
            }
            std::vector<std::size_t>& group = predecessors_.emplace_back();
            for (std::size_t asked = 2 * conditioningPoints; group.size() <= std::min(k, conditioningPoints);
                 asked *= 2) {
                group = {order[k]};
                for (const Neighbour& n : index.nearest(points[order[k]], asked))
                    if (n.index < k && group.size() <= conditioningPoints)
                        group.push_back(order[n.index]);
            }
        }
    }

    /// Predicts the first point of the group from the others, and adds its share to the score if there is
    /// one.
    Conditional conditional(const std::vector<std::size_t>& group, Score* score) const {
        const auto count = std::ssize(group) - 1;
        const Parts variances(model_.variances.data());
        const Kilometres origin = stations_[group.front()].chart;
        // The lower triangle of each part's covariances, row by row.
        std::array<Parts, mostPoints*(mostPoints + 1) / 2> parts;
        MatrixXd among(count, count);
        VectorXd towards(count);
        double total = 0;
        for (Index i = 0, pair = 0; i <= count; ++i)
            for (Index j = 0; j <= i; ++j, ++pair) {
                const Station& station = stations_[group[i]];
                parts[pair] =
                    correlations(model_, station, stations_[group[j]], origin).cwiseProduct(variances);
                parts[pair][ErrorPart::Noise] = i == j ? noiseOf(model_, station) : 0;
                double& entry = i == 0 ? total : j == 0 ? towards[i - 1] : among(i - 1, j - 1);
                entry = freeShiftVariance + parts[pair].sum();
                if (i == j && i > 0)
                    entry += controls_[group[i]].doubt + negligible * entry;
            }
        const Cholesky factors(std::move(among));
        if (!factors.valid())
            throw Error("The control points lie too far from any common trend for a model of their errors.");
        const VectorXd weights = factors.solveOne(towards);
        const double variance = std::max(parts[0][ErrorPart::Noise], total - weights.dot(towards));

        const Pair stretch{model_.anisotropy, 1 / model_.anisotropy};
        PerAxis<VectorXd> others{VectorXd(count), VectorXd(count)};
        Pair miss;
        for (const Axis axis : axes) {
            const double nearest = errors_[group[1]][axis];
            for (Index i = 0; i < count; ++i)
                others[axis][i] = errors_[group[i + 1]][axis] - nearest;
            miss[axis] = errors_[group[0]][axis] - nearest - weights.dot(others[axis]);
        }
        const Pair squares = miss * miss / (variance * stretch);
        if (score == nullptr)
            return {variance, sum(squares)};

        // The miss is uᵀy with u = (1, −weights). Column i of `slopes` is row i of ∂K/∂θ · u for each unknown
        // θ.
        const auto u = [&](Index i) { return i == 0 ? 1 : -weights[i - 1]; };
        std::array<Unknowns, mostPoints> slopes;
        std::fill_n(slopes.begin(), count + 1, Unknowns::Zero());
        for (Index i = 0, pair = 0; i <= count; ++i)
            for (Index j = 0; j <= i; ++j, ++pair) {
                Unknowns entry;
                entry.head<ErrorPart::Count>() = parts[pair];
                entry[spacingUnknown] =
                    (stations_[group[i]].logSpacing + stations_[group[j]].logSpacing) *
                    (parts[pair][ErrorPart::Noise] + X("SL", 1) * parts[pair][ErrorPart::Local] +
                     X("SR", 0) * parts[pair][ErrorPart::Regional] +
                     X("SC", 1) * parts[pair].segment<3>(ErrorPart::Province).sum());
                entry[anisotropyUnknown] = 0;
                slopes[i] += u(j) * entry;
                if (j < i)
                    slopes[j] += u(i) * entry;
            }
        const VectorXd pull =
            factors.solveOne(miss.lon / stretch.lon * others.lon + miss.lat / stretch.lat * others.lat);
        Unknowns ofVariance = slopes[0];
        Unknowns ofMiss = Unknowns::Zero();
        Information ofWeights = Information::Zero();
        for (Index i = 0; i < count; ++i) {
            Unknowns& slope = slopes[i + 1];
            ofVariance += u(i + 1) * slope;
            ofMiss += pull[i] * slope;
            for (Index j = 0; j < i; ++j)
                slope -= factors.factor()(i, j) * slopes[j + 1];
            slope /= factors.factor()(i, i);
            ofWeights += slope.lazyProduct(slope.transpose());
        }
        ofVariance /= variance;

        // Student's distribution weighs a point down, and carries less information than the normal one
        // (Lange, Little and Taylor 1989, appendix B).
        const double nu = X("NU", 4);
        const double weight = (nu + 2) / (nu + sum(squares));
        score->logLikelihood -= std::log(variance) + (nu + 2) / 2 * std::log1p(sum(squares) / nu);
        score->gradient += (weight * sum(squares) / 2 - 1) * ofVariance + weight / variance * ofMiss;
        score->gradient[anisotropyUnknown] += weight * (squares.lon - squares.lat) / 2;
        score->information += nu / (nu + 4) * ofVariance.lazyProduct(ofVariance.transpose()) +
                              2 * (nu + 2) / (nu + 4) / variance * ofWeights;
        score->information(anisotropyUnknown, anisotropyUnknown) += (nu + 2) / (nu + 4);
        return {variance, sum(squares)};
    }

    std::vector<ControlPoint>& controls_;
    const ErrorModel& model_;
    std::vector<Station> stations_;
    std::vector<Kilometres> errors_;
    /// Each group is a control point, followed by those that predict it.
    std::vector<std::vector<std::size_t>> predecessors_;
    std::vector<std::vector<std::size_t>> judges_;
};

} // namespace

ErrorModel usualErrorModel() {
    return {.scales = {fitted::scale, fitted::scale},
            .shift = {},
            .variances = fitted::variances,
            .anisotropy = fitted::anisotropy,
            .spacingPower = fitted::spacingPower};
}

Estimation estimateErrorModel(std::vector<ControlPoint>& controls, const Monitor& monitor,
                              const EstimationOptions& options) {
    const double tolerance = options.tolerance * X("TOL", 1);
    Estimation result{usualErrorModel()};
    ErrorModel& model = result.model;
    const Unknowns usual = unknownsOf(model);
    const Information prior = priorPrecision(options.priorWidth);
    Unknowns unknowns = options.start != nullptr ? unknownsOf(*options.start) : usual;
    setUnknowns(model, unknowns);
    setTrend(model, controls);
    for (ControlPoint& control : controls)
        control.doubt = options.start != nullptr ? control.doubt : 0;

    Likelihood likelihood(controls, model, true);
    Unknowns lastStep = Unknowns::Zero();
    double stride = 1;
    while (!result.converged && result.iterations++ < mostIterations) {
        monitor.throwIfCancelled();
        const double weightChange = likelihood.updateDoubts();
        const Score score = likelihood.score();
        const Information information = score.information + prior;
        Unknowns step = Cholesky(information).solveOne(score.gradient - prior.lazyProduct(unknowns - usual));
        const double size = step.cwiseAbs().maxCoeff();
        // A step that turns back on the last one shows that they overshoot. None changes a variance more than
        // e-fold.
        stride = step.dot(information.lazyProduct(lastStep)) < 0 ? stride / 2 : std::min(1.0, 1.5 * stride);
        lastStep = step * stride / std::max(1.0, size);
        const Unknowns before = unknowns;
        setUnknowns(model, unknowns + lastStep);
        unknowns = unknownsOf(model);
        likelihood.rescale();
        result.logLikelihood = score.logLikelihood;
        result.converged =
            (unknowns - before).cwiseAbs().maxCoeff() < tolerance * stride && weightChange < 10 * tolerance;
        if (X("V", 0) > 1)
            std::cerr << size << ' ' << stride << ' ' << weightChange << '\n';
    }
    if (X("V", 0))
        std::cerr << result.iterations << " ll " << result.logLikelihood << " : "
                  << Parts(model.variances.data()).transpose() << " pow " << model.spacingPower << " an "
                  << model.anisotropy << " sp " << model.spacingKm << '\n';
    return result;
}

void weighControls(std::vector<ControlPoint>& controls, const ErrorModel& model, double tolerance) {
    Likelihood likelihood(controls, model, false);
    for (int iteration = 0; iteration < mostIterations; ++iteration)
        if (likelihood.updateDoubts() < 10 * tolerance)
            break;
}

} // namespace ptolemy
