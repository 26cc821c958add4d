#include "core/prediction/fit.h"

#include "core/base/parallel.h"
#include "core/prediction/rehearsals.h"

namespace ptolemy {
namespace {

constexpr std::size_t calibrationTrials = 200;
/// With fewer control points, the ellipses rest mostly on what is usual in the Geography.
constexpr std::size_t fewPlaces = 20;
/// With no more than these, the others fit an affine trend exactly, and a miss shows nothing.
constexpr std::size_t tooFewToTry = 4;

std::vector<Outcome> rehearse(const ModelData& data, const std::vector<Rehearsal>& plan,
                              const std::vector<Withheld>& withheld, const Monitor& monitor) {
    const std::unique_ptr<Predictor> predictor = predictorFor(data);
    std::vector<Outcome> outcomes(plan.size());
    parallelFor(plan.size(), [&](std::size_t t) {
        monitor.throwIfCancelled();
        const auto [i, gap, weight] = plan[t];
        const ControlPoint& control = data.controls.at(i);
        Estimate estimate = predictor->predict({withheld.at(i).corrected, control.context, i, gapsKm[gap]});
        estimate.variance = estimate.variance + withheld[i].readingVariance;
        outcomes[t] = {i, gap, weight, estimate, offsetKm(normalised(estimate.position), control.modern)};
    });
    std::erase_if(outcomes, [](const Outcome& outcome) { return std::isinf(outcome.estimate.nearestKm); });
    return outcomes;
}

std::vector<double> errorsWithoutGap(const std::vector<Outcome>& outcomes) {
    std::vector<double> km;
    for (const Outcome& outcome : outcomes)
        if (outcome.gap == 0)
            km.push_back(lengthOf(outcome.error));
    return km;
}

/// Whether `rival` comes close clearly more often. A near miss scores about 1 and any far one 0, so
/// wrong identifications have no say. The margin offsets that the units were found among these places.
bool clearlyBetter(const std::vector<double>& rival, const std::vector<double>& usual) {
    constexpr double margin = 1;
    const double typical = median(usual) + negligible;
    std::vector<double> gains;
    for (std::size_t i = 0; i < usual.size(); ++i)
        gains.push_back(std::exp(-square(rival.at(i) / typical)) - std::exp(-square(usual[i] / typical)));
    return usual.size() >= fewPlaces && studentStatistic(gains) > margin && median(rival) < median(usual);
}

} // namespace

std::vector<Outcome> fitModel(ModelData& data, const std::vector<Withheld>& withheld, Method method,
                              double probability, Monitor& monitor) {
    validateProbability(probability);
    data.probability = probability;
    data.anchors.clear();
    for (ModelPlace& place : data.places)
        place.onLand.reset();
    std::vector<Pair> points;
    for (const ControlPoint& control : data.controls)
        points.push_back(plain(control.ancient));
    const std::vector<Rehearsal> plan =
        planRehearsals(NeighbourIndex(points), points.size(), calibrationTrials);

    if (method != Method::Units)
        data.field = fitField(data.controls, monitor);
    data.method = method == Method::Units ? Method::Units : Method::Collocation;
    std::vector<Outcome> outcomes = rehearse(data, plan, withheld, monitor);
    std::optional<double> rivalKm;
    if (method == Method::Auto && !data.units.empty()) {
        data.method = Method::Units;
        std::vector<Outcome> other = rehearse(data, plan, withheld, monitor);
        // On a plain map the field is one unit already, and a win would be chance.
        if (data.field->structure() > 0.5 &&
            clearlyBetter(errorsWithoutGap(other), errorsWithoutGap(outcomes)))
            std::swap(outcomes, other);
        else
            data.method = Method::Collocation;
        rivalKm = median(errorsWithoutGap(other));
    }
    data.calibration = calibrate(outcomes, probability, data.structure());
    data.radius = data.calibration.knots.front().radius;
    data.medianErrorKm = median(errorsWithoutGap(outcomes));
    monitor.decided(finding::PredictionChosen{data.method == Method::Units, data.medianErrorKm, rivalKm,
                                              data.controls.size() > tooFewToTry});
    if (data.controls.size() < fewPlaces)
        monitor.decided(finding::FewControlPoints{data.controls.size()});
    return outcomes;
}

} // namespace ptolemy
