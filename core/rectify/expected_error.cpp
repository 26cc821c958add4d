#include "core/rectify/expected_error.h"

#include "core/base/statistics.h"

namespace ptolemy {
namespace {

/// The control points lie on a line if they spread less than this share as far across as along.
constexpr double flattest = 0.15;
/// A place is beyond them if it is this many times as far from the nearest as they are from each other, or
/// this many of their standard deviations from their centre.
constexpr double farthestSpacings = 4;
constexpr double farthestSigmas = 3;
/// The warning comes if this share of the unidentified places is beyond them.
constexpr double warningShare = 0.25;

Kilometres armFrom(Pair centre, AncientPoint point) {
    return inKm(plain(point) - centre, kmPerDegreeAt(centre.lat));
}

/// The centre and the standard ellipse of the control points on the ancient map.
std::pair<Pair, Ellipse> spreadOf(const std::vector<ControlPoint>& controls) {
    constexpr double leastKm = 1;
    const auto count = static_cast<double>(controls.size());
    Pair centre;
    for (const ControlPoint& control : controls)
        centre = centre + 1 / count * plain(control.ancient);
    SquareKilometres variance{leastKm, leastKm};
    double covariance = 0;
    for (const ControlPoint& control : controls) {
        const Kilometres arm = armFrom(centre, control.ancient);
        variance = variance + 1 / count * squared(arm);
        covariance += arm.lon * arm.lat / count;
    }
    return {centre, Ellipse::fromCovariance(variance, covariance, 1)};
}

} // namespace

std::optional<double> reportExpectedError(const ModelData& model, const std::vector<Located>& lost,
                                          Monitor& monitor) {
    const auto [centre, spread] = spreadOf(model.controls);
    const double spacingKm = model.calibration.knots.front().km;
    std::vector<double> errors;
    std::vector<double> distances;
    std::size_t beyond = 0;
    for (const auto& [corrected, estimate] : lost) {
        errors.push_back(model.calibration.medianErrorKm(estimate));
        distances.push_back(estimate.nearestKm);
        if (estimate.nearestKm > farthestSpacings * spacingKm ||
            spread.normalisedDistance(armFrom(centre, corrected)) > farthestSigmas)
            ++beyond;
    }
    if (errors.empty())
        return std::nullopt;
    if (static_cast<double>(beyond) >= warningShare * static_cast<double>(errors.size()))
        monitor.decided(finding::ThinGeometry{beyond, errors.size(), spread.minor < flattest * spread.major});
    const double km = medianOfErrors(errors);
    monitor.decided(finding::ErrorExpected{errors.size(), km, median(distances)});
    return km;
}

} // namespace ptolemy
