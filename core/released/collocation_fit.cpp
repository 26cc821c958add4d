// The fit of model format 1, for programs that call fitCollocation(). The product fits a Field instead.

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/prediction/formats/collocation_system.h"

#include <Eigen/Cholesky>

#include <algorithm>

namespace ptolemy {
namespace {

using System = Collocation::System;
using Components = System::Components;

// All were tuned on the draft links, Britain, Scotland and the standard simulation.

/// The variances as multiples of a place's disagreement with its neighbours. Differences grow about as
/// distance^0.7, between a random walk and a smooth sheet. The longest range also stands for all longer ones.
constexpr std::array<double, ComponentCount> startingShares = {0.12, 0.1,  0.46, 2.1, 9.7,
                                                               90,   0.03, 0.03, 0.05};
/// Doubt sets in where the squared error passes this multiple of its variance on one axis.
constexpr double doubtThreshold = 4;
/// The variances are tuned on at most this many control points, spread evenly.
constexpr std::size_t mostTrials = 320;
constexpr int rounds = 3;
constexpr int stepsPerRound = 6;
/// The variances' logarithms are their starting values plus this matrix times standard normal unknowns:
/// one for each variance, one for the level of all ranges, and one that tilts short ranges against long ones.
/// A few dozen control points cannot tell nine variances apart, but they can tell level and tilt.
using Unknowns = Eigen::Matrix<double, ComponentCount + 2, 1>;
using Loadings = Eigen::Matrix<double, ComponentCount, ComponentCount + 2>;

Loadings loadings() {
    Loadings matrix = Loadings::Zero();
    matrix.diagonal() << 1, 0.3, 0.3, 0.3, 0.3, 0.3, 0.7, 0.7, 0.7;
    matrix.col(ComponentCount).segment<5>(Range1).setConstant(0.7);
    matrix.col(ComponentCount + 1).segment<5>(Range1) << -0.4, 0, 0.4, 0.8, 1.2;
    return matrix;
}

/// An affine trend by iteratively reweighted least squares, drawn weakly towards the plain scales so
/// that control points on a line still give one.
void fitTrend(const std::vector<ControlPoint>& controls, CollocationParameters& parameters) {
    const std::vector<Link> links(controls.begin(), controls.end());
    Scales scales = approximateScales(links);
    for (const Axis axis : axes) {
        scales[axis] = std::clamp(scales[axis], 0.3, 30.0);
        std::vector<double> values;
        values.reserve(links.size());
        for (const Link& link : links)
            values.push_back(link.ancient[axis]);
        parameters.ancientCentre[axis] = median(values);
    }
    parameters.modernCentre =
        equations::rectified(parameters.ancientCentre, scales, trendOf(links, scales).shift);
    parameters.slopes = {{1 / scales.lon, 0}, {0, 1 / scales.lat}};
    const Pair km = kmPerDegreeAt(parameters.modernCentre.lat);
    for (int iteration = 0; iteration < 15; ++iteration) {
        std::vector<double> squares;
        for (const Link& link : links) {
            const Pair miss = km * (link.modern - parameters.trend(link.ancient));
            squares.push_back(sum(miss * miss));
        }
        const double typical = median(squares) + 1e-6;
        const double pull = typical / square(kmPerDegree) / square(0.3) + 1e-9;
        Eigen::Matrix3d normal = Eigen::Vector3d(0, pull, pull).asDiagonal();
        Eigen::Matrix<double, 3, 2> right;
        right << 0, 0, pull / scales.lon, 0, 0, pull / scales.lat;
        for (std::size_t i = 0; i < links.size(); ++i) {
            const Pair arm = links[i].ancient - parameters.ancientCentre;
            const Eigen::Vector3d row(1, arm.lon, arm.lat);
            const double weight = 1 / square(1 + squares[i] / (9 * typical));
            normal += weight * row * row.transpose();
            right += weight * row * Eigen::RowVector2d(links[i].modern.lon, links[i].modern.lat);
        }
        const Eigen::Matrix<double, 3, 2> solved = normal.ldlt().solve(right);
        parameters.modernCentre = {solved(0, 0), solved(0, 1)};
        parameters.slopes = {{solved(1, 0), solved(2, 0)}, {solved(1, 1), solved(2, 1)}};
    }
}

class Fitter {
public:
    Fitter(std::vector<ControlPoint>& controls, CollocationParameters& parameters, const Monitor& monitor)
        : controls_(controls), parameters_(parameters), monitor_(monitor),
          collocation_(controls, parameters) {}

    void run() {
        start();
        const std::size_t count = std::min(mostTrials, controls_.size());
        trials_.resize(count);
        parallelFor(count,
                    [&](std::size_t t) { trials_[t] = collocation_.systemAt(targetOf(controlOf(t))); });

        for (int round = 0; round < rounds; ++round) {
            reweigh();
            for (int step = 0; step < stepsPerRound; ++step)
                descend();
        }
        reweigh();
    }

private:
    std::size_t controlOf(std::size_t trial) const { return trial * controls_.size() / trials_.size(); }
    Target targetOf(std::size_t control) const {
        return {controls_[control].ancient, controls_[control].context, control};
    }
    Eigen::Map<Components> variances() { return Eigen::Map<Components>(parameters_.variances.data()); }

    /// Starting values from each place's disagreement with the median of its nearest neighbours.
    void start() {
        const NeighbourIndex& index = collocation_.index();
        std::vector<double> spacings;
        std::vector<double> local;

        for (std::size_t i = 0; i < controls_.size(); ++i) {
            const std::vector<Neighbour> near = index.around(i, 5);
            spacings.push_back(near[std::min<std::size_t>(2, near.size() - 1)].km);
            Kilometres miss = collocation_.residual(i);

            for (const Axis axis : axes) {
                std::vector<double> values;
                values.reserve(near.size());
                for (const Neighbour& n : near)
                    values.push_back(collocation_.residual(n.index)[axis]);
                miss[axis] -= median(values);
            }
            local.push_back(sum(squared(miss)));
        }
        parameters_.rangeKm = std::max(1.0, median(spacings) / 2);
        const double near = std::max(0.01, median(local) / medianChiSquared2);
        parameters_.variances = startingShares;
        variances() *= near;
        prior_ = variances().array().log();
        for (std::size_t i = 0; i < controls_.size(); ++i)
            controls_[i].doubt = doubtFor(local[i], 3 * near);
    }

    static double doubtFor(double squaredError, double variance) {
        return variance * std::pow(std::max(0.0, squaredError / variance / doubtThreshold - 1), 1.5);
    }

    /// Predicts every control point from the others, and doubts those that are missed by far.
    void reweigh() {
        std::vector<Kilometres> errors(controls_.size());
        std::vector<double> expected(controls_.size());
        parallelFor(controls_.size(), [&](std::size_t i) {
            monitor_.throwIfCancelled();
            const System::Solution solution =
                collocation_.systemAt(targetOf(i)).solve(collocation_, controls_, parameters_, false);
            errors[i] = collocation_.residual(i) - solution.residual;
            expected[i] = solution.variance;
        });
        // The errors decide the variances' ratios only. Their common level makes the median error the
        // expected one.
        std::vector<double> ratios;
        for (std::size_t i = 0; i < controls_.size(); ++i)
            ratios.push_back(sum(squared(errors[i])) / expected[i]);
        const double level = std::clamp(median(ratios) / medianChiSquared2, 1e-4 / variances()[Noise],
                                        1e12 / variances().maxCoeff());
        variances() *= level;
        prior_.array() += std::log(level);
        for (std::size_t i = 0; i < controls_.size(); ++i) {
            expected[i] *= level;
            controls_[i].doubt *= level;
        }
        typicalVariance_ = median(expected);

        constexpr double cap = 8;
        constexpr double evenPlaces = 5;
        Pair shares{evenPlaces, evenPlaces};
        for (std::size_t i = 0; i < controls_.size(); ++i) {
            const Pair squares = 1 / expected[i] * plain(squared(errors[i]));
            // Damped, since two places that disagree would otherwise be doubted and trusted in turn.
            const double doubt = doubtFor(sum(squared(errors[i])), expected[i]);
            controls_[i].doubt = square(std::lerp(std::sqrt(doubt), std::sqrt(controls_[i].doubt), 0.3));
            controls_[i].roughness = std::min(cap, sum(squares) / 2);
            shares = shares + 5 / (3 + sum(squares)) * squares; // weighted as for Student's t with 3 degrees
        }
        parameters_.anisotropy = 2 / sum(shares) * shares;
    }

    /// The gradient of the logarithm of one control point's leave-one-out error. The logarithm gives well
    /// and badly mapped districts the same say, and wrong identifications next to none.
    Components gradientAt(std::size_t trial) const {
        const System& system = trials_[trial];
        const System::Solution solution = system.solve(collocation_, controls_, parameters_, true);
        const Kilometres error = collocation_.residual(controlOf(trial)) - solution.residual;
        const double pull = 2 / (typicalVariance_ + sum(squared(error)));
        const auto count = solution.weights.size();
        System::Vector contrast(count + 1);
        contrast << 1, -solution.weights;
        // With u the contrast and α the duals, a component C changes the prediction by uᵀCα.
        System::Vector direction = System::Vector::Zero(count + 1);
        direction.tail(count) -= pull * (error.lon * solution.duals.lon + error.lat * solution.duals.lat);
        return system.bilinear(contrast, direction);
    }

    /// One step of resilient propagation, which needs only the gradient's signs.
    void descend() {
        monitor_.throwIfCancelled();
        std::vector<Components> parts(trials_.size());
        parallelFor(trials_.size(), [&](std::size_t t) { parts[t] = gradientAt(t); });
        Components total = Components::Zero();
        for (const Components& part : parts)
            total += part;
        const Unknowns gradient = loadings().transpose() * total.cwiseProduct(variances()) + unknowns_;
        for (Eigen::Index u = 0; u < gradient.size(); ++u) {
            const double agreement = gradient[u] * previous_[u];
            strides_[u] = std::min(0.6, strides_[u] * (agreement > 0 ? 1.2 : agreement < 0 ? 0.5 : 1));
            unknowns_[u] += gradient[u] > 0 ? -strides_[u] : strides_[u];
        }
        previous_ = gradient;
        variances() = (prior_ + loadings() * unknowns_).array().exp().max(1e-4).min(1e12);
    }

    std::vector<ControlPoint>& controls_;
    CollocationParameters& parameters_;
    const Monitor& monitor_;
    Collocation collocation_;
    std::vector<System> trials_;
    Components prior_;

    double typicalVariance_ = 1;
    Unknowns unknowns_ = Unknowns::Zero();
    Unknowns strides_ = Unknowns::Constant(0.3);
    Unknowns previous_ = Unknowns::Zero();
};

} // namespace

CollocationParameters fitCollocation(std::vector<ControlPoint>& controls, const Monitor& monitor) {
    if (controls.size() < 3)
        throw Error("Too few control points: a prediction needs at least 3.");
    CollocationParameters parameters;
    fitTrend(controls, parameters);
    Fitter(controls, parameters, monitor).run();
    return parameters;
}

} // namespace ptolemy
