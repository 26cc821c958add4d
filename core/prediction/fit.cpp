#include "core/prediction/fit.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr double fewPlaces = 10;

/// How each control point is missed when it is predicted from the others.
struct Misses {
    std::vector<double> km;
    /// In predicted standard deviations.
    std::vector<double> distances;
};

Misses leaveOneOut(ModelData& data, Method method, const std::vector<Withheld>& withheld,
                   const Monitor& monitor) {
    data.method = method;
    const std::unique_ptr<Predictor> predictor = predictorFor(data);
    Misses misses{std::vector<double>(withheld.size()), std::vector<double>(withheld.size())};
    parallelFor(withheld.size(), [&](std::size_t i) {
        monitor.throwIfCancelled();
        const ControlPoint& control = data.controls.at(i);
        const Estimate estimate = predictor->predict({withheld[i].corrected, control.context, i});
        const Kilometres error = offsetKm(normalised(estimate.position), control.modern);
        misses.km[i] = lengthOf(error);
        misses.distances[i] =
            Ellipse::fromCovariance(estimate.variance + withheld[i].readingVariance, estimate.covariance, 1)
                .normalisedDistance(error);
    });
    return misses;
}

/// Whether `rival` comes close clearly more often. A near miss scores about 1 and any far one 0, so
/// wrong identifications have no say. The margin offsets that the units were found among these places.
bool clearlyBetter(const Misses& rival, const Misses& usual) {
    constexpr double margin = 1;
    const double typical = median(usual.km) + 1e-6;
    std::vector<double> gains;
    for (std::size_t i = 0; i < usual.km.size(); ++i)
        gains.push_back(std::exp(-square(rival.km[i] / typical)) - std::exp(-square(usual.km[i] / typical)));
    return studentStatistic(gains) > margin && median(rival.km) < median(usual.km);
}

/// The conformal quantile, which holds the probability for a new place however errors are distributed.
/// Too few control points cannot show it; the largest is then stretched as a heavy tail would be.
double calibratedRadius(std::vector<double> distances, double probability) {
    const auto count = static_cast<double>(distances.size());
    const double shown = count / (count + 1);
    const double radius =
        probability <= shown
            ? quantile(std::move(distances), std::max(0.0, ((count + 1) * probability - 1) / (count - 1)))
            : quantile(std::move(distances), 1) * std::cbrt((1 - shown) / (1 - probability));
    // The method was tuned on the same control points, so new places are missed by a little more. The
    // allowance comes from cross-validating whole runs on real and simulated regions.
    const double allowance = 1.05 + 6 / (count + fewPlaces);
    return std::max(allowance * radius, count < fewPlaces ? normalRadius(probability) : 1e-3);
}

} // namespace

void fitModel(ModelData& data, const std::vector<Withheld>& withheld, Method method, double probability,
              Monitor& monitor) {
    validateProbability(probability);
    data.probability = probability;
    if (method != Method::Units)
        data.collocation = fitCollocation(data.controls, monitor);
    Method chosen = method == Method::Units ? Method::Units : Method::Collocation;
    Misses misses = leaveOneOut(data, chosen, withheld, monitor);
    std::optional<double> rivalKm;
    if (method == Method::Auto && !data.units.empty()) {
        Misses other = leaveOneOut(data, Method::Units, withheld, monitor);
        if (clearlyBetter(other, misses)) {
            chosen = Method::Units;
            std::swap(misses, other);
        }
        rivalKm = median(other.km);
    }
    data.method = chosen;
    data.radius = calibratedRadius(misses.distances, probability);
    data.medianErrorKm = median(misses.km);
    monitor.decided(finding::PredictionChosen{chosen == Method::Units, data.medianErrorKm, rivalKm});
    if (static_cast<double>(withheld.size()) < 2 * fewPlaces)
        monitor.decided(finding::FewControlPoints{withheld.size()});
}

} // namespace ptolemy
