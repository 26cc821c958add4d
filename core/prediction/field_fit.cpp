#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/prediction/field_system.h"
#include "core/prediction/plainness.h"
#include "core/prediction/rehearsals.h"

namespace ptolemy {
namespace {

using System = Field::System;
using Terms = System::Terms;

// All were tuned on half of the provinces of the scholars' identifications, and on simulations.

/// The variances in km² that hold until the control points say otherwise: those of the Geography at large.
/// With a handful of control points they alone size the ellipses.
constexpr std::array<double, Term::Count> usualVariances = {70, 40, 200, 700, 3000, 20000, 150, 300, 50, 100};
/// Ptolemy's rounding alone makes this much noise, in km².
constexpr double leastNoise = 4;
constexpr double greatestVariance = 1e8;
/// Errors follow Student's distribution with these degrees of fitFreedom.
constexpr double fitFreedom = 4;
/// Doubt sets in where the squared error passes this multiple of its variance on one axis.
constexpr double doubtThreshold = 8;
constexpr double doubtPower = 1.5;
/// Two places that disagree would be doubted and trusted in turn, unless this share of the old doubt stayed.
constexpr double damping = 0.3;
constexpr double greatestRoughness = 15;
/// The errors count as even between east and north for so many places.
constexpr double evenPlaces = 10;
/// Shift and scales take up about so many places, which show nothing of the errors.
constexpr double trendPlaces = 1.5;

constexpr std::size_t tooFewForRoughness = 4;

constexpr std::size_t trialsWithoutGap = 200;
constexpr std::size_t trialsForAGap = 50;
/// Trials across gaps count so many times their worth, as they alone show the long ranges.
constexpr double gapEmphasis = 3;
constexpr int rounds = 3;
constexpr int stepsPerRound = 5;
// Resilient propagation (Riedmiller and Braun 1993), with its authors' factors.
constexpr double firstStride = 0.4;
constexpr double longestStride = 1;
constexpr double lengthening = 1.2;
constexpr double shortening = 0.5;

/// The variances' logarithms are the expected ones plus this matrix times standard normal unknowns: one for
/// each variance, one for the level of all, and one that tilts short ranges against long ones. A few dozen
/// control points cannot tell ten variances apart, but they can tell level and tilt.
using Unknowns = Eigen::Matrix<double, Term::Count + 2, 1>;
using Loadings = Eigen::Matrix<double, Term::Count, Term::Count + 2>;

Loadings loadings() {
    constexpr double own = 0.8;
    constexpr double ownOfContext = 0.8;
    constexpr double level = 1.5;
    constexpr double tilt = 0.9;
    Loadings matrix = Loadings::Zero();
    for (std::size_t term = 0; term < Term::Count; ++term) {
        const auto t = static_cast<Eigen::Index>(term);
        const bool range = term >= Term::Range1 && term <= Term::Range5;
        matrix(t, t) = range ? own : ownOfContext;
        matrix(t, Term::Count) = level;
        matrix(t, Term::Count + 1) = range ? tilt * (static_cast<double>(term - Term::Range1) - 1) : 0;
    }
    return matrix;
}

double doubtFor(double squaredError, double variance) {
    return variance * std::pow(std::max(0.0, squaredError / variance / doubtThreshold - 1), doubtPower);
}

/// A first doubt, from each place's disagreement with the median of its nearest neighbours.
void startDoubts(std::vector<ControlPoint>& controls, const FieldParameters& parameters) {
    constexpr std::size_t neighbours = 5;
    constexpr double allowance = 3; // the median of neighbours is a crude prediction
    const Field field(controls, parameters);
    std::vector<double> squares;
    for (std::size_t i = 0; i < controls.size(); ++i) {
        Kilometres miss = field.residualOf(controls[i], parameters.scales);
        const std::vector<Neighbour> near = field.index().around(i, neighbours);
        for (const Axis axis : axes) {
            std::vector<double> values;
            values.reserve(near.size());
            for (const Neighbour& n : near)
                values.push_back(field.residualOf(controls[n.index], parameters.scales)[axis]);
            miss[axis] -= median(values);
        }
        squares.push_back(sum(squared(miss)));
    }
    const double variance = allowance * std::max(leastNoise, median(squares) / medianChiSquared2);
    for (std::size_t i = 0; i < controls.size(); ++i)
        controls[i].doubt = doubtFor(squares[i], variance);
}

class Fitter {
public:
    Fitter(std::vector<ControlPoint>& controls, FieldParameters& parameters, const Monitor& monitor)
        : controls_(controls), parameters_(parameters), monitor_(monitor), field_(controls, parameters),
          plan_(planRehearsals(field_.index(), trialsWithoutGap, trialsForAGap)), trials_(plan_.size()) {
        parallelFor(plan_.size(), [&](std::size_t t) {
            trials_[t] = field_.systemAt(targetOf(plan_[t].control, gapsKm[plan_[t].gap]));
        });
    }

    void run() {
        for (int round = 0; round < rounds; ++round) {
            for (int step = 0; step < stepsPerRound; ++step)
                descend();
            reweigh();
        }
    }

private:
    Target targetOf(std::size_t control, double gapKm) const {
        return {controls_[control].ancient, controls_[control].context, control, gapKm};
    }
    Eigen::Map<Terms> variances() { return Eigen::Map<Terms>(parameters_.variances.data()); }

    /// Predicts every control point from the others, and doubts those that are missed by far.
    void reweigh() {
        std::vector<SquareKilometres> errors(controls_.size());
        std::vector<double> expected(controls_.size());
        parallelFor(controls_.size(), [&](std::size_t i) {
            monitor_.throwIfCancelled();
            const System system = field_.systemAt(targetOf(i, 0));
            const System::Solution solution = system.solve(controls_, parameters_, false);
            errors[i] = squared(field_.residualOf(controls_[i], system.scales) - solution.residual);
            expected[i] = solution.variance;
        });
        Pair shares{evenPlaces, evenPlaces};
        for (std::size_t i = 0; i < controls_.size(); ++i) {
            const Pair squares = 1 / expected[i] * plain(errors[i]);
            const double weight = (fitFreedom + 2) / (fitFreedom + sum(squares));
            controls_[i].doubt = square(std::lerp(std::sqrt(doubtFor(sum(errors[i]), expected[i])),
                                                  std::sqrt(controls_[i].doubt), damping));
            controls_[i].roughness =
                controls_.size() <= tooFewForRoughness ? 1 : std::min(greatestRoughness, sum(squares) / 2);
            shares = shares + weight * squares;
        }
        parameters_.anisotropy = 2 / sum(shares) * shares;
    }

    /// The gradient of one trial's negative logarithmic likelihood.
    Terms gradientAt(std::size_t trial) const {
        const System& system = trials_[trial];
        const System::Solution solution = system.solve(controls_, parameters_, true);
        const Kilometres error =
            field_.residualOf(controls_[plan_[trial].control], system.scales) - solution.residual;
        const double squares = sum(squared(error)) / solution.variance;
        const double weight = (fitFreedom + 2) / (fitFreedom + squares);
        const auto count = solution.weights.size();
        System::Vector contrast(count + 1);
        contrast << 1, -solution.weights;
        // With u the contrast and α the duals, a term C changes the prediction by uᵀCα and its variance by
        // uᵀCu.
        System::Vector direction = (1 - weight * squares / 2) / solution.variance * contrast;
        direction.tail(count) -=
            weight / solution.variance * (error.lon * solution.duals.lon + error.lat * solution.duals.lat);
        return std::min(1.0, gapEmphasis * plan_[trial].weight) * system.bilinear(contrast, direction);
    }

    /// One step, which needs only the gradient's signs.
    void descend() {
        monitor_.throwIfCancelled();
        std::vector<Terms> parts(trials_.size());
        parallelFor(trials_.size(), [&](std::size_t t) { parts[t] = gradientAt(t); });
        Terms total = Terms::Zero();
        for (const Terms& part : parts)
            total += part;
        total *= 1 - trendPlaces / static_cast<double>(controls_.size());
        const Unknowns gradient = loadings().transpose() * total.cwiseProduct(variances()) + unknowns_;
        for (Eigen::Index u = 0; u < gradient.size(); ++u) {
            const double agreement = gradient[u] * previous_[u];
            strides_[u] = std::min(longestStride, strides_[u] * (agreement > 0   ? lengthening
                                                                 : agreement < 0 ? shortening
                                                                                 : 1));
            unknowns_[u] -= std::clamp(gradient[u], -strides_[u], strides_[u]);
        }
        previous_ = gradient;

        variances() = (expected_.array() * (loadings() * unknowns_).array().exp()).min(greatestVariance);
        variances()[Term::Noise] = std::max(leastNoise, variances()[Term::Noise]);
    }

    std::vector<ControlPoint>& controls_;
    FieldParameters& parameters_;
    const Monitor& monitor_;
    Field field_;
    std::vector<Rehearsal> plan_;
    std::vector<System> trials_;
    Terms expected_ = variances();
    Unknowns unknowns_ = Unknowns::Zero();
    Unknowns strides_ = Unknowns::Constant(firstStride);
    Unknowns previous_ = Unknowns::Zero();
};

} // namespace

FieldParameters fitField(std::vector<ControlPoint>& controls, const Monitor& monitor) {
    if (controls.size() < 3)
        throw Error("Too few control points: a prediction needs at least 3.");
    const std::vector<Link> links(controls.begin(), controls.end());
    const auto [scales, slopeVariance] = plainScales(links);
    FieldParameters parameters{scales, {}, 0, usualVariances, {1, 1}, slopeVariance};
    parameters.shift = trendOf(links, parameters.scales).shift;
    std::vector<double> latitudes;
    for (ControlPoint& control : controls) {
        latitudes.push_back(control.modern.lat);
        control.doubt = 0;
    }
    parameters.latitude = median(latitudes);
    startDoubts(controls, parameters);
    allowForPlainness(controls, parameters);
    Fitter(controls, parameters, monitor).run();
    return parameters;
}

} // namespace ptolemy
