#include "core/prediction/plainness.h"

#include "core/base/statistics.h"
#include "core/prediction/field_system.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>

namespace ptolemy {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

// Tuned on simulations and on districts of the Geography, with 3 to 2,000 control points.

constexpr double usualScale = 1.25;
constexpr double usualSigma = 0.2;
/// A few links fit any scale, so this scatter in degrees counts too, with this weight against the square of
/// their redundancy.
constexpr double usualWeight = 2;
constexpr double usualScatter = 0.4;
/// It is at most this multiple of their largest residual, as an exact fit is no chance.
constexpr double exactFit = 10;
/// Even well-known scales are locally off, and the map sheared, by about this share.
constexpr double slopeSigma = 0.05;
/// The field's long ranges carry the rest of what is open about the scales.
constexpr double openShare = 0.4;

/// More control points would cost time and change no verdict.
constexpr std::size_t mostJudged = 100;
/// Beside the usual variances of the five ranges, in km².
constexpr double rivalNoise = 60;
/// The rival is also tried with its field weaker by factors of e, each at this cost times its square.
constexpr int weakerRivals = 2;
constexpr double weakeningCost = 1.5;
/// Half of the field goes at this logarithm of the Bayes factor, and the rest so fast.
constexpr double halfEvidence = 0.3;
constexpr double steepness = 3;
/// A few control points look plain by chance, so they need this much more evidence, over their redundancy.
constexpr double reserve = 4;
constexpr double leastStructure = 1e-5;
/// On a plain map, this share of the terms of context becomes noise, and this share of the slopes' variance
/// stays.
constexpr double contextAsNoise = 0.3;
constexpr double plainSlopes = 0.1;

/// Of contrasts with this covariance, at the likeliest level of variance on either axis.
double logLikelihood(const MatrixXd& covariance, const MatrixXd& contrasts) {
    const Eigen::LLT<MatrixXd> factors(covariance);
    const MatrixXd white = factors.matrixL().solve(contrasts);
    return -2 * factors.matrixLLT().diagonal().array().log().sum() -
           static_cast<double>(white.rows()) / 2 * white.colwise().squaredNorm().array().log().sum();
}

/// By the restricted likelihood (Patterson and Thompson 1971, Biometrika 58, 545–554), which leaves a plane
/// free.
double evidenceOfPlainness(const std::vector<ControlPoint>& controls, const FieldParameters& parameters) {
    std::vector<const ControlPoint*> trusted;
    for (const ControlPoint& control : controls)
        if (control.doubt == 0)
            trusted.push_back(&control);
    const auto count = static_cast<Index>(std::min(mostJudged, trusted.size()));
    if (count <= 3)
        return 0;

    // By modern position, or the noise of the ancient one would look like a field.
    std::vector<Field::Node> nodes;
    MatrixXd planes(count, 3);
    MatrixXd residuals(count, 2);
    for (Index i = 0; i < count; ++i) {
        const ControlPoint& control = *trusted[i * trusted.size() / count];
        nodes.push_back({unitVector(control.modern), {}, {}});
        const Pair arm = control.modern - trusted.front()->modern;
        const Pair residual = control.offset(parameters.scales) - parameters.shift;
        planes.row(i) << 1, arm.lon, arm.lat;
        residuals.row(i) << residual.lon, residual.lat;
    }
    const Eigen::ColPivHouseholderQR<MatrixXd> plane(planes);
    const Index freedom = count - plane.rank();
    const auto offPlane = [&](const MatrixXd& columns) -> MatrixXd {
        return (plane.householderQ().transpose() * columns).bottomRows(freedom);
    };
    const MatrixXd contrasts = offPlane(residuals);
    if (contrasts.colwise().squaredNorm().minCoeff() < negligible)
        return 0;

    double best = -INFINITY;
    for (int weakening = 0; weakening <= weakerRivals; ++weakening) {
        FieldParameters rival;
        rival.variances[Term::Noise] = rivalNoise;
        for (std::size_t term = Term::Range1; term <= Term::Range5; ++term)
            rival.variances[term] = parameters.variances[term] * std::exp(-weakening);
        const MatrixXd covariance = covarianceOf(nodes, rival).selfadjointView<Eigen::Lower>();
        best = std::max(best, logLikelihood(offPlane(offPlane(covariance).transpose()), contrasts) -
                                  weakeningCost * square(weakening));
    }
    return logLikelihood(MatrixXd::Identity(freedom, freedom), contrasts) - best -
           reserve / static_cast<double>(freedom);
}

} // namespace

PlainScales plainScales(const std::vector<Link>& links) {
    constexpr double leastScale = 0.3;
    constexpr double greatestScale = 30;
    /// Neighbours share their errors, so no more than this many count as independent.
    constexpr double mostIndependent = 12;
    const double openVariance = openShare * square(usualSigma / usualScale);
    if (links.size() < 2)
        return {{usualScale, usualScale}, square(slopeSigma) + openVariance};
    PlainScales plain{approximateScales(links), square(slopeSigma)};
    const Trend trend = trendOf(links, plain.scales);
    const auto freedom = static_cast<double>(links.size() - 2);
    double worst = freedom > 0 ? 0 : INFINITY;
    for (const Link& link : links)
        worst = std::max(worst, largest(link.offset(plain.scales) - trend.shift));
    const double usual = std::min(usualScatter, exactFit * worst);
    for (const Axis axis : axes) {
        std::vector<double> values;
        values.reserve(links.size());
        for (const Link& link : links)
            values.push_back(link.modern[axis]);
        const double middle = median(values);
        for (double& value : values)
            value = std::abs(value - middle);
        // Most of a few places may share a value, which would leave the median no spread.
        const double spread = square(usualSigma * std::max(robustSigma(values),
                                                           std::min(mean(values), quantile(values, 0.9)))) *
                              std::min<double>(mostIndependent, links.size());
        const double scatter = std::lerp(square(trend.scatter[axis]), square(usual),
                                         usualWeight / (usualWeight + square(freedom)));
        const double share = spread / (spread + scatter + negligible);
        plain.scales[axis] =
            std::clamp(std::lerp(usualScale, plain.scales[axis], share), leastScale, greatestScale);
        plain.slopeVariance += (1 - share) * openVariance / 2;
    }
    return plain;
}

void allowForPlainness(const std::vector<ControlPoint>& controls, FieldParameters& parameters) {
    const double evidence = evidenceOfPlainness(controls, parameters);
    const double structure =
        std::max(leastStructure, 1 / (1 + std::exp(steepness * (evidence - halfEvidence))));
    for (std::size_t term = Term::Range1; term < Term::Count; ++term) {
        if (term > Term::Range5)
            parameters.variances[Term::Noise] +=
                (1 - structure) * contextAsNoise * parameters.variances[term];
        parameters.variances[term] *= structure;
    }
    parameters.slopeVariance *= std::lerp(plainSlopes, 1, structure);
}

} // namespace ptolemy
