#include "core/prediction/covariance.h"

#include "core/base/lists.h"
#include "core/base/random.h"
#include "core/geo/neighbours.h"

namespace ptolemy {

bool ErrorModel::valid() const {
    // Bounds far beyond any fitted model, within which no computation overflows.
    constexpr double least = 1e-6;
    constexpr double most = 1e9;
    constexpr int mostTaken = 100;
    const auto within = [](double value, double lowest) { return value >= lowest && value <= most; };
    const auto positive = {scales.lon, scales.lat, anisotropy, spacingKm,
                           rangeKm,    textPlaces, lineKm,     variances[ErrorPart::Noise]};
    const auto counts = {nearestControls, sparseControls, nearestAnchors};
    return std::all_of(positive.begin(), positive.end(), [&](double v) { return within(v, least); }) &&
           std::all_of(variances.begin(), variances.end(), [&](double v) { return within(v, 0); }) &&
           std::all_of(counts.begin(), counts.end(), [](int n) { return n > 0 && n <= mostTaken; }) &&
           within(shift.lon, -most) && within(shift.lat, -most) && within(selectionKm, 1) &&
           within(reachKm, 1) && within(reachFactor, 2) && std::abs(latitude) <= 90 &&
           std::abs(spacingPower) <= 4 && anchorCorrelation >= 0 && anchorCorrelation <= 1;
}

double studentRadius(double probability) {
    return std::sqrt(studentFreedom * (std::pow(1 - probability, -2 / studentFreedom) - 1));
}

Station stationAt(const ErrorModel& model, AncientPoint corrected, const Context& context) {
    const ModernPoint at = model.trend(corrected);
    const double logSpacing = context.spacingKm > 0 ? std::log(context.spacingKm / model.spacingKm) : 0;
    return {unitVector(model.station(corrected, context)), inKm(plain(at), kmPerDegreeAt(model.latitude)),
            context, logSpacing, std::exp(model.spacingPower * logSpacing)};
}

Kilometres errorOf(const ErrorModel& model, const Link& link) {
    return inKm(link.modern - model.trend(link.ancient), kmPerDegreeAt(model.latitude));
}

Lag lagBetween(const ErrorModel& model, const Station& a, const Station& b) {
    const double distance = chordKm(a.direction, b.direction) / model.rangeKm;
    return {distance, std::exp(-distance)};
}

Parts correlations(const ErrorModel& model, const Station& a, const Station& b, Lag lag, Kilometres origin) {
    // The ranges differ by powers of two, so one exponential serves them all.
    const auto [distance, overWhole] = lag;
    const double overQuarter = square(square(overWhole));
    const double overEighth = square(overQuarter);
    const double scale = a.scale * b.scale;
    const double rowsApart = (static_cast<double>(a.context.order) - b.context.order) / model.textPlaces;
    const bool inText = (a.context.order >= 0 && b.context.order >= 0) || &a == &b;
    Parts parts;
    parts[ErrorPart::Noise] = 0;
    parts[ErrorPart::Local] = scale * square(square(overEighth));
    parts[ErrorPart::Regional] = (1 + 8 * distance) * overEighth;
    parts[ErrorPart::Global] = (1 + distance) * overWhole;
    parts[ErrorPart::Province] = a.context.province == b.context.province ? scale * overQuarter : 0;
    parts[ErrorPart::Text] = inText ? scale * overQuarter / (1 + square(rowsApart)) : 0;
    parts[ErrorPart::Type] = a.context.type == b.context.type ? scale * overQuarter : 0;
    parts[ErrorPart::Slope] = sum(plain(a.chart - origin) * (b.chart - origin));
    return parts;
}

double wideCovariance(const ErrorModel& model, const Station& a, const Station& b) {
    const Parts parts = correlations(model, a, b, lagBetween(model, a, b), {});
    return parts.segment<2>(ErrorPart::Regional)
        .dot(Parts(model.variances.data()).segment<2>(ErrorPart::Regional));
}

std::vector<double> separationsOf(std::span<const ControlPoint> controls) {
    const std::vector<Pair> points = pointsOf(controls, &ControlPoint::modern);
    const std::vector<double> keys = eachOf(points, [](Pair at) { return randomKeyOf(at.lon, at.lat, 0); });
    const NeighbourIndex index(points);
    std::vector<double> separations(controls.size(), INFINITY);
    std::vector<std::size_t> order = indexRun(controls.size());
    const auto precedes = [&](std::size_t a, std::size_t b) {
        return std::pair(keys[a], a) < std::pair(keys[b], b);
    };
    std::sort(order.begin(), order.end(), precedes);
    // The index would go through very many neighbours to find one of the first points.
    constexpr std::size_t fewBefore = 500;
    for (std::size_t k = 1; k < order.size(); ++k) {
        const std::size_t i = order[k];
        for (std::size_t j = 0; j < k && k <= fewBefore; ++j)
            separations[i] = std::min(separations[i], chordKm(index.vector(i), index.vector(order[j])));
        for (std::size_t asked = 4; std::isinf(separations[i]); asked *= 4)
            for (const Neighbour& n : index.around(i, asked))
                if (precedes(n.index, i))
                    separations[i] = std::min(separations[i], n.km);
    }
    return separations;
}

} // namespace ptolemy
