#include "core/prediction/estimation.h"

#include "core/base/fitted.h"
#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/box.h"
#include "core/prediction/likelihood.h"
#include "core/prediction/stations.h"

namespace ptolemy {
namespace {

// A safeguard, ten times what real data need.
constexpr int mostIterations = 300;
/// One point's weight matters less than a variance, so it may still change by this many times the tolerance.
constexpr double weightsPerVariance = 10;

/// The priors are normal. A map may be rougher or finer than the Geography throughout, it may have much less
/// or more of the errors that neighbours share, and each part may differ by itself.
MatrixXd priorPrecision(double width) {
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

/// The overall scales and shift, and the units of the model. They need only be roughly right, since the field
/// corrects them.
void setTrend(ErrorModel& model, const std::vector<ControlPoint>& controls) {
    const std::vector<Link> links(controls.begin(), controls.end());
    model.scales = scalesLeaningOn(fitted::scale, links, model.variances[ErrorPart::Regional]);
    model.shift = trendOf(links, model.scales).shift;
    model.latitude = median(eachOf(links, [](const Link& link) { return link.modern.lat; }));
    std::vector<double> values;
    for (const ControlPoint& control : controls)
        if (control.context.spacingKm > 0)
            values.push_back(std::log(control.context.spacingKm));
    model.spacingKm = std::exp(mean(values));
}

/// Points that may all lie in one of Ptolemy's units cannot show that a map has only one.
bool spanTwoDistricts(const std::vector<ControlPoint>& controls, const ErrorModel& model) {
    const double regionalRangeKm = model.rangeKm / 8;
    return lengthOf(boxAround(eachOf(controls, &ControlPoint::modern)).reach()) >= regionalRangeKm;
}

/// Finds the mode of the posterior for one centre of the priors, with the stations `atSites` if that is asked
/// for or needed. It gives up, and has not converged then, as soon as that mode is plainly lower than
/// `rival`.
Estimation maximise(std::vector<ControlPoint>& controls, const ErrorModel& priorCentre,
                    const EstimationOptions& options, bool atSites, double rival, const Monitor& monitor) {
    Estimation result{priorCentre};
    result.model.textPlaces = options.start != nullptr ? options.start->textPlaces : priorCentre.textPlaces;
    setTrend(result.model, controls);
    for (ControlPoint& control : controls) {
        control.doubt = options.start != nullptr ? control.doubt : 0;
        control.correction = {};
    }
    result.diluted = !options.interpolating && (atSites || isDiluted(controls, result.model));
    Likelihood likelihood(controls, result.model, result.diluted);
    const VectorXd centre = unknownsOf(priorCentre);
    const MatrixXd prior = priorPrecision(options.priorWidth);
    const auto posteriorAt = [&](const VectorXd& at, bool withSlopes) {
        const Score score = likelihood.score(at, withSlopes);
        const VectorXd pull = product(prior, centre - at);
        return Score{score.value - pull.dot(centre - at) / 2, score.gradient + pull,
                     score.information + prior};
    };

    VectorXd unknowns = options.start != nullptr ? unknownsOf(*options.start) : centre;
    Score score;
    bool weightsSettled = false;
    for (bool stepped = false; !result.converged && result.iterations++ < mostIterations;) {
        monitor.throwIfCancelled();
        // Settled weights are looked at again only when the steps have ended.
        const bool reweighed = !weightsSettled || !stepped;
        if (reweighed) {
            weightsSettled = likelihood.updateDoubts(unknowns) < weightsPerVariance * options.tolerance;
            score = posteriorAt(unknowns, true);
        }
        // Far from the mode, the function gains up to about thrice what a parabola would.
        if (score.value + 3 * score.expectedGain() < rival)
            break;
        // The value is enough to judge a step after which the weights change, and the slopes with them.
        const auto trial = [&](const VectorXd& at) { return posteriorAt(at, weightsSettled); };
        stepped = improve(unknowns, score, trial, options.tolerance) > 0;
        result.converged = !stepped && reweighed && weightsSettled;
    }
    setUnknowns(result.model, unknowns);
    result.logPosterior = score.value;
    return result;
}

} // namespace

ErrorModel usualErrorModel() {
    return {.scales = {fitted::scale, fitted::scale},
            .shift = {},
            .variances = fitted::variances,
            .anisotropy = fitted::anisotropy,
            .spacingPower = fitted::spacingPower,
            .textPlaces = fitted::textPlaces};
}

Estimation estimateErrorModel(std::vector<ControlPoint>& controls, const Monitor& monitor,
                              const EstimationOptions& options) {
    const bool wasUniform = options.start != nullptr && options.start->structure() < 0.5;
    Estimation best = maximise(controls, wasUniform ? uniformErrorModel() : usualErrorModel(), options,
                               wasUniform, -INFINITY, monitor);
    // Data can only bound a variance that is really zero, so the prior has a second mode there. The two are
    // compared at the sites, where no noise can pass for an error that neighbours share. A map must be twenty
    // times as likely to be uniform, which is strong evidence (Kass and Raftery 1995, J. Am. Stat. Assoc. 90,
    // 773–795).
    constexpr double logOdds = 3;
    if (options.start == nullptr && spanTwoDistricts(controls, best.model)) {
        std::vector<ControlPoint> trial = controls;
        const auto usualAtSites = [&](double rival) {
            std::vector<ControlPoint> own = controls;
            return maximise(own, usualErrorModel(),
                            {options.priorWidth, &best.model, options.tolerance, options.interpolating}, true,
                            rival, monitor)
                .logPosterior;
        };
        // Its first value mostly settles the matter.
        const double bar = usualAtSites(INFINITY) + logOdds;
        const Estimation uniform = maximise(trial, uniformErrorModel(), options, true, bar, monitor);
        if (uniform.logPosterior > bar &&
            uniform.logPosterior > usualAtSites(uniform.logPosterior - logOdds) + logOdds) {
            best = uniform;
            controls = std::move(trial);
        }
    }
    if (best.diluted)
        correctStations(controls, best.model);
    return best;
}

void weighControls(std::vector<ControlPoint>& controls, const ErrorModel& model, double tolerance) {
    const bool diluted = isDiluted(controls, model);
    Likelihood likelihood(controls, model, diluted);
    for (int iteration = 0; iteration < mostIterations; ++iteration)
        if (likelihood.updateDoubts(unknownsOf(model)) < weightsPerVariance * tolerance)
            break;
    if (diluted)
        correctStations(controls, model);
}

double greatestSpacingKm(const std::vector<ControlPoint>& controls) {
    // A gross error may lie by itself, so the sparsest few do not count.
    return quantile(eachOf(controls, [](const ControlPoint& own) { return own.context.spacingKm; }), 0.98);
}

} // namespace ptolemy
