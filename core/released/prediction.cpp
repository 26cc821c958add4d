// The functions of the installed headers that rectify() no longer calls. They work through the present model.

#include "core/base/statistics.h"
#include "core/prediction/estimation.h"
#include "core/prediction/formats/translation.h"
#include "core/released/fit.h"

namespace ptolemy {

FieldParameters fitField(std::vector<ControlPoint>& controls, const Monitor& monitor) {
    const ErrorModel model = estimateErrorModel(controls, monitor).model;
    // That field expects a capped roughness.
    for (ControlPoint& control : controls)
        control.roughness = 1;
    return asField(model);
}

std::vector<Outcome> fitModel(ModelData& data, const std::vector<Withheld>& withheld, Method method,
                              double probability, Monitor& monitor) {
    validateProbability(probability);
    data.probability = probability;
    data.anchors.clear();
    for (ModelPlace& place : data.places)
        place.onLand.reset();
    data.method = method == Method::Units ? Method::Units : Method::Collocation;
    data.errors = estimateErrorModel(data.controls, monitor).model;
    data.field = asField(*data.errors);

    const std::unique_ptr<Predictor> predictor = predictorFor(data);
    std::vector<Outcome> outcomes;
    std::vector<double> km;
    for (std::size_t c = 0; c < data.controls.size(); ++c) {
        Estimate estimate = predictor->predict({withheld.at(c).corrected, data.controls[c].context, c});
        estimate.variance = estimate.variance + withheld[c].readingVariance;
        outcomes.push_back(
            {c, 0, 1, estimate, offsetKm(normalised(estimate.position), data.controls[c].modern)});
        km.push_back(lengthOf(outcomes.back().error));
    }
    data.calibration = calibrate(outcomes, probability, data.structure());
    data.radius = data.calibration.knots.front().radius;
    data.medianErrorKm = median(km);
    monitor.decided(
        finding::PredictionChosen{data.method == Method::Units, data.medianErrorKm, std::nullopt});
    return outcomes;
}

} // namespace ptolemy
