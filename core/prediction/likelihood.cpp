#include "core/prediction/likelihood.h"

#include "core/base/error.h"
#include "core/base/lists.h"
#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geo/neighbours.h"

namespace ptolemy {
namespace {

constexpr Index spacingUnknown = ErrorPart::Count;
constexpr Index anisotropyUnknown = spacingUnknown + 1;
using Unknowns = Eigen::Matrix<double, unknownCount, 1>;
using Information = Eigen::Matrix<double, unknownCount, unknownCount>;

/// How many neighbours predict a control point in the likelihood, and how many judge whether it is a gross
/// error.
constexpr std::size_t conditioningPoints = 15;
constexpr std::size_t judgingPoints = 10;
constexpr std::size_t mostPoints = conditioningPoints + 1;
/// Half the squared radius that holds all but a thousandth of Student's distribution.
constexpr double greatestRoughness = 61;

} // namespace

VectorXd unknownsOf(const ErrorModel& model) {
    VectorXd unknowns(unknownCount);
    unknowns << Parts(model.variances.data()).array().log(), model.spacingPower, std::log(model.anisotropy);
    return unknowns;
}

void setUnknowns(ErrorModel& model, const VectorXd& unknowns) {
    // A standard deviation of ten metres, which keeps error-free data solvable.
    constexpr double leastNoise = 1e-4;
    for (std::size_t part = 0; part < ErrorPart::Count; ++part)
        model.variances[part] = std::exp(unknowns[static_cast<Index>(part)]);
    model.variances[ErrorPart::Noise] = std::max(model.variances[ErrorPart::Noise], leastNoise);
    model.spacingPower = std::clamp(unknowns[spacingUnknown], -2.0, 2.0);
    model.anisotropy = std::exp(unknowns[anisotropyUnknown]);
}

struct Likelihood::Sums {
    double value = 0;
    Unknowns gradient = Unknowns::Zero();
    Information information = Information::Zero();
};

Likelihood::Likelihood(std::vector<ControlPoint>& controls, const ErrorModel& model, bool atSites)
    : controls_(controls), model_(model) {
    std::vector<Pair> points;
    std::vector<double> logSpacings;
    for (const ControlPoint& control : controls) {
        const AncientPoint at =
            atSites ? asAncient(model.scales * plain(control.modern) + model.shift) : control.ancient;
        logSpacings.push_back(stations_.emplace_back(stationAt(model, at, control.context)).logSpacing);
        errors_.push_back(errorOf(model, control));
        points.push_back(plain(model.station(at, control.context)));
    }
    const NeighbourIndex index(points, NeighbourIndex::Ties::ByIndex);
    for (std::size_t i = 0; i < controls.size(); ++i) {
        std::vector<std::size_t>& group = neighbours_.emplace_back(Cluster{{i}}).points;
        double total = 0;
        for (const Neighbour& n : index.around(i, judgingPoints)) {
            group.push_back(n.index);
            total += logSpacings[n.index];
        }

        if (atSites)
            stations_[i].logSpacing = total / static_cast<double>(group.size() - 1);
    }
    findPredecessors(points);
    measureLags(predecessors_);
    measureLags(neighbours_);
}

void Likelihood::measureLags(std::vector<Cluster>& clusters) const {
    for (auto& [points, lags] : clusters) {
        lags.reserve(points.size() * (points.size() + 1) / 2);
        for (std::size_t i = 0; i < points.size(); ++i)
            for (std::size_t j = 0; j <= i; ++j)
                lags.push_back(lagBetween(model_, stations_[points[i]], stations_[points[j]]));
    }
}

void Likelihood::moveTo(const VectorXd& unknowns) {
    setUnknowns(model_, unknowns);
    for (Station& station : stations_)
        station.scale = std::exp(model_.spacingPower * station.logSpacing);
}

double Likelihood::updateDoubts(const VectorXd& unknowns) {
    moveTo(unknowns);
    std::vector<Conditional> found(controls_.size());
    parallelFor(controls_.size(), [&](std::size_t i) { found[i] = conditional(neighbours_[i], nullptr); });
    double change = 0;
    for (std::size_t i = 0; i < controls_.size(); ++i) {
        const auto [variance, squaredMiss] = found[i];
        const double doubt = doubtOf(variance, squaredMiss);
        change = std::max(
            change, std::abs(variance / (variance + doubt) - variance / (variance + controls_[i].doubt)));
        controls_[i].doubt = doubt;
        controls_[i].roughness = std::min(greatestRoughness, squaredMiss / 2);
    }
    return change;
}

Score Likelihood::score(const VectorXd& unknowns, bool withSlopes) {
    moveTo(unknowns);
    // A fixed number of partial sums keeps the result independent of the number of threads.
    std::vector<Sums> partial(std::min<std::size_t>(16, 1 + predecessors_.size() / 50));
    parallelFor(partial.size(), [&](std::size_t p) {
        for (std::size_t k = p; k < predecessors_.size(); k += partial.size()) {
            const auto [variance, miss] = conditional(predecessors_[k], withSlopes ? &partial[p] : nullptr);
            partial[p].value -=
                std::log(variance) + (studentFreedom + 2) / 2 * std::log1p(miss / studentFreedom);
        }
    });
    Sums total;
    for (const Sums& part : partial) {
        total.value += part.value;
        total.gradient += part.gradient;
        total.information += part.information;
    }
    return {total.value, total.gradient, total.information};
}

void Likelihood::findPredecessors(const std::vector<Pair>& points) {
    const std::vector<double> separations = separationsOf(controls_);
    std::vector<std::size_t> order = indexRun(points.size());
    std::ranges::stable_sort(order, std::less(),
                             [&](std::size_t i) { return std::pair(-separations[i], controls_[i].modern); });
    // The index holds the first 2, 4, 8 … points, so at least half of those in it precede the one in
    // question.
    std::vector<Pair> first;
    predecessors_.resize(std::max<std::size_t>(1, order.size()) - 1);
    for (std::size_t from = 1; from < order.size(); from = first.size() + 1) {
        while (first.size() < std::min(2 * from, order.size()))
            first.push_back(points[order[first.size()]]);
        const NeighbourIndex index(first, NeighbourIndex::Ties::ByIndex);
        const ThreadLimit few(from < 100 ? 1 : 0);
        parallelFor(std::min(first.size() + 1, order.size()) - from, [&](std::size_t offset) {
            const std::size_t k = from + offset;
            std::vector<std::size_t>& group = predecessors_[k - 1].points;
            for (std::size_t asked = 2 * conditioningPoints; group.size() <= std::min(k, conditioningPoints);
                 asked *= 2) {
                group = {order[k]};
                for (const Neighbour& n : index.nearest(points[order[k]], asked))
                    if (n.index < k && group.size() <= conditioningPoints)
                        group.push_back(order[n.index]);
            }
        });
    }
}

Likelihood::Conditional Likelihood::conditional(const Cluster& cluster, Sums* sums) const {
    const std::vector<std::size_t>& group = cluster.points;
    const auto count = std::ssize(group) - 1;
    const Parts variances(model_.variances.data());
    const auto stationOf = [&](Index i) -> const Station& { return stations_[group[i]]; };
    const Kilometres origin = stationOf(0).chart;
    // The lower triangle of each part's covariances, row by row.
    std::array<Parts, mostPoints*(mostPoints + 1) / 2> parts;
    MatrixXd among(count, count);
    VectorXd towards(count);
    double total = 0;
    for (Index i = 0, pair = 0; i <= count; ++i)
        for (Index j = 0; j <= i; ++j, ++pair) {
            const Station& station = stationOf(i);
            parts[pair] = correlations(model_, station, stationOf(j), cluster.lags[pair], origin)
                              .cwiseProduct(variances);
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
    if (sums == nullptr)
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
    sums->gradient += (weight * sum(squares) / 2 - 1) * ofVariance + weight / variance * ofMiss;
    sums->gradient[anisotropyUnknown] += weight * (squares.lon - squares.lat) / 2;
    sums->information += nu / (nu + 4) * ofVariance.lazyProduct(ofVariance.transpose()) +
                         2 * (nu + 2) / (nu + 4) / variance * ofWeights;
    sums->information(anisotropyUnknown, anisotropyUnknown) += (nu + 2) / (nu + 4);
    return {variance, sum(squares)};
}

} // namespace ptolemy
