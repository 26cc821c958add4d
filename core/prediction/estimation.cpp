#include "core/prediction/estimation.h"

#include "core/base/fitted.h"
#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geo/neighbours.h"
#include "core/prediction/covariance.h"

#include <numeric>
#include <utility>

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
constexpr std::size_t conditioningPoints = 15;
constexpr std::size_t judgingPoints = 10;
// A safeguard, ten times what real data need.
constexpr int mostIterations = 300;
/// One point's weight matters less than a variance, so it may still change by this many times the tolerance.
constexpr double weightsPerVariance = 10;
constexpr std::size_t mostPoints = conditioningPoints + 1;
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
    // Standard deviations of logarithms, so 1 is a factor of e.
    constexpr double overall = 1;
    constexpr double structure = 1.5;
    constexpr double single = 1;
    constexpr double shape = 0.3;
    MatrixXd prior = MatrixXd::Zero(unknownCount, unknownCount);
    // The slopes come last. They are no lengths, and do not share the roughness of the other parts.
    constexpr Index lengths = ErrorPart::Slope;
    prior.topLeftCorner(lengths, lengths).array() += square(overall);
    prior.block(1, 1, lengths - 1, lengths - 1).array() += square(structure);
    prior.diagonal().head(ErrorPart::Count).array() += square(single);
    prior.diagonal().tail(2).array() += square(shape);
    return Cholesky(square(width) * prior).solve(MatrixXd::Identity(unknownCount, unknownCount));
}

/// The standard ellipse of the control points' sites.
Ellipse extentOf(const std::vector<ControlPoint>& controls) {
    std::vector<ModernPoint> sites;
    sites.reserve(controls.size());
    for (const ControlPoint& control : controls)
        sites.push_back(control.modern);
    return standardEllipse(sites);
}

/// The overall scales and shift. They need only be roughly right, since the model's slopes correct them.
/// Along a line, errors that neighbours share pass for scales, which would then be applied across it too. So
/// a map with such errors keeps the usual scale there, unless its own is one that no region of Ptolemy's has.
void setTrend(ErrorModel& model, const std::vector<ControlPoint>& controls, bool sharedErrors) {
    constexpr double foreignScale = 0.6;
    const std::vector<Link> links(controls.begin(), controls.end());
    model.scales = scalesLeaningOn(fitted::scale, links);
    // Points that fit their own scales to within a kilometre have no errors to share.
    const Pair shift = trendOf(links, model.scales).shift;
    const bool exact = std::all_of(links.begin(), links.end(), [&](const Link& link) {
        return largest(link.offset(model.scales) - shift) * kmPerDegree < 1;
    });
    const double onALine =
        sharedErrors && !exact ? 1 / (1 + square(square(extentOf(controls).minor / (2 * model.lineKm)))) : 0;
    for (const Axis axis : axes) {
        const double excess = model.scales[axis] - fitted::scale;
        model.scales[axis] -= excess * onALine / (1 + square(square(excess / foreignScale)));
    }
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
    /// Where the field is taken to be observed.
    enum class Stations {
        Ancient, ///< As for a lost place, of which nothing else is known.
        Modern,  ///< At the sites, where no noise can pass for a property of the map.
    };

    Likelihood(std::vector<ControlPoint>& controls, const ErrorModel& model, Stations stations)
        : controls_(controls), model_(model) {
        std::vector<Pair> points;
        for (const ControlPoint& control : controls) {
            const AncientPoint at = stations == Stations::Ancient
                                        ? control.ancient
                                        : asAncient(model.scales * plain(control.modern) + model.shift);
            targets_.push_back(stationAt(model, at, control.context));
            errors_.push_back(errorOf(model, control));
            points.push_back(plain(model.station(at, control.context)));
        }
        stations_ = stations == Stations::Ancient ? stationsOf(model, controls) : targets_;
        const NeighbourIndex index(points, NeighbourIndex::Ties::ByIndex);
        for (std::size_t i = 0; i < controls.size(); ++i) {
            std::vector<std::size_t>& group = judges_.emplace_back(1, i);
            for (const Neighbour& n : index.around(i, judgingPoints))
                group.push_back(n.index);
        }
        findPredecessors(points);
    }

    void rescale() {
        for (std::size_t i = 0; i < stations_.size(); ++i)
            targets_[i].scale = stations_[i].scale = std::exp(model_.spacingPower * stations_[i].logSpacing);
    }

    /// Under Student's distribution, a point that misses its prediction by far probably has a large variance.
    /// That excess is its doubt. Returns the greatest change in a point's weight.
    double updateDoubts() {
        std::vector<double> doubts(controls_.size());
        std::vector<double> misses(controls_.size());
        std::vector<double> changes(controls_.size());
        parallelFor(controls_.size(), [&](std::size_t i) {
            const Conditional own = conditional(judges_[i], nullptr);
            doubts[i] = own.variance * std::max(0.0, own.squaredMiss - 2) / (studentFreedom + 2);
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
                index = NeighbourIndex(first, NeighbourIndex::Ties::ByIndex);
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
        const auto stationOf = [&](Index i) -> const Station& {
            return (i == 0 ? targets_ : stations_)[group[i]];
        };
        const Kilometres origin = stationOf(0).chart;
        // The lower triangle of each part's covariances, row by row.
        std::array<Parts, mostPoints*(mostPoints + 1) / 2> parts;
        MatrixXd among(count, count);
        VectorXd towards(count);
        double total = 0;
        for (Index i = 0, pair = 0; i <= count; ++i)
            for (Index j = 0; j <= i; ++j, ++pair) {
                const Station& station = stationOf(i);
                parts[pair] = correlations(model_, station, stationOf(j), origin).cwiseProduct(variances);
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
                    (stationOf(i).logSpacing + stationOf(j).logSpacing) *
                    (parts[pair].head<2>().sum() + parts[pair].segment<3>(ErrorPart::Province).sum());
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
        constexpr double nu = studentFreedom;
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
    /// Each control point as it predicts others, and as it is predicted, which is how a lost place would be.
    std::vector<Station> stations_;
    std::vector<Station> targets_;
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

namespace {

/// The centre of the priors for a map whose places share one shift and err independently, as a modern map or
/// a simulation may.
ErrorModel uniformErrorModel() {
    constexpr double asGoodAsNone = 1e-5;
    // Its scales are still open by about a fiftieth.
    constexpr double scaleSigma = 0.02;
    ErrorModel model = usualErrorModel();
    const double own = model.variances[ErrorPart::Noise] + model.variances[ErrorPart::Text];
    for (double& variance : model.variances)
        variance *= asGoodAsNone;
    model.variances[ErrorPart::Noise] = own;
    model.variances[ErrorPart::Slope] = square(scaleSigma);
    model.spacingPower = 0;
    return model;
}

/// By how much the errors of neighbouring sites differ, as a share of that of any two: the variogram's nugget
/// over its sill.
double nuggetShareOf(const std::vector<ControlPoint>& controls) {
    ErrorModel model = uniformErrorModel();
    setTrend(model, controls, false);
    std::vector<Pair> sites;
    sites.reserve(controls.size());
    for (const ControlPoint& control : controls)
        sites.push_back(plain(control.modern));
    const NeighbourIndex index(sites);
    const auto differenceKm = [&](std::size_t a, std::size_t b) {
        return lengthOf(errorOf(model, controls[a]) - errorOf(model, controls[b]));
    };
    std::vector<double> near;
    std::vector<double> far;
    for (std::size_t i = 0; i < controls.size(); ++i) {
        near.push_back(differenceKm(i, index.around(i, 1).front().index));
        far.push_back(differenceKm(i, (i + controls.size() / 2) % controls.size()));
    }
    return median(near) / (median(far) + negligible);
}

Estimation maximise(std::vector<ControlPoint>& controls, const ErrorModel& priorCentre,
                    Likelihood::Stations stations, const EstimationOptions& options, const Monitor& monitor) {
    Estimation result{priorCentre};
    ErrorModel& model = result.model;
    const Unknowns centre = unknownsOf(priorCentre);
    const Information prior = priorPrecision(options.priorWidth);
    Unknowns unknowns = options.start != nullptr ? unknownsOf(*options.start) : centre;
    setUnknowns(model, unknowns);
    setTrend(model, controls, stations == Likelihood::Stations::Ancient);
    for (ControlPoint& control : controls)
        control.doubt = options.start != nullptr ? control.doubt : 0;

    Likelihood likelihood(controls, model, stations);
    Unknowns lastStep = Unknowns::Zero();
    double stride = 1;
    while (!result.converged && result.iterations++ < mostIterations) {
        monitor.throwIfCancelled();
        const double weightChange = likelihood.updateDoubts();
        const Score score = likelihood.score();
        const Unknowns towardsCentre = prior.lazyProduct(centre - unknowns);
        result.logPosterior = score.logLikelihood - towardsCentre.dot(centre - unknowns) / 2;
        const Information information = score.information + prior;
        const Unknowns step = Cholesky(information).solveOne(score.gradient + towardsCentre);
        // A step that turns back on the last one shows that they overshoot. None changes a variance more than
        // e-fold.
        stride = step.dot(information.lazyProduct(lastStep)) < 0 ? stride / 2 : std::min(1.0, 1.5 * stride);
        lastStep = step * stride / std::max(1.0, step.cwiseAbs().maxCoeff());
        setUnknowns(model, unknowns + lastStep);
        const Unknowns before = std::exchange(unknowns, unknownsOf(model));
        likelihood.rescale();
        result.converged = (unknowns - before).cwiseAbs().maxCoeff() < options.tolerance * stride &&
                           weightChange < weightsPerVariance * options.tolerance;
    }
    return result;
}

} // namespace

Estimation estimateErrorModel(std::vector<ControlPoint>& controls, const Monitor& monitor,
                              const EstimationOptions& options) {
    using Stations = Likelihood::Stations;
    if (options.start != nullptr && options.start->structure() < 0.5)
        return maximise(controls, uniformErrorModel(), Stations::Modern, options, monitor);
    // Data can only bound a variance that is really zero, so the prior has a second mode there. Many points
    // show without any model which one holds: a hundred tell a nugget of half from a whole one, and a
    // thousand one of nine tenths. But points that may all lie in one of Ptolemy's units show nothing.
    constexpr double unitKm = 100;
    const bool open = options.start == nullptr && controls.size() > 3 && extentOf(controls).major >= unitKm;
    const double nugget = open && controls.size() > 100 ? nuggetShareOf(controls) : 1;
    if (open && controls.size() > 1000 && nugget > 0.9)
        return maximise(controls, uniformErrorModel(), Stations::Modern, options, monitor);
    const Estimation usual = maximise(controls, usualErrorModel(), Stations::Ancient, options, monitor);
    if (!open || nugget < 0.5)
        return usual;
    std::vector<ControlPoint> reweighted = controls;
    const double rival =
        maximise(reweighted, usualErrorModel(), Stations::Modern, options, monitor).logPosterior;
    const Estimation uniform = maximise(reweighted, uniformErrorModel(), Stations::Modern, options, monitor);
    // A few points may look uniform by chance, so they need better odds.
    constexpr double reserve = 20;
    if (uniform.logPosterior < rival + reserve / static_cast<double>(controls.size() - 3))
        return usual;
    controls = std::move(reweighted);
    return uniform;
}

void weighControls(std::vector<ControlPoint>& controls, const ErrorModel& model, double tolerance) {
    Likelihood likelihood(controls, model, Likelihood::Stations::Ancient);
    for (int iteration = 0; iteration < mostIterations; ++iteration)
        if (likelihood.updateDoubts() < weightsPerVariance * tolerance)
            break;
}

} // namespace ptolemy
