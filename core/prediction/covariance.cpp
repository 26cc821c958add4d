#include "core/prediction/covariance.h"

#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/geo/ellipse.h"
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
           std::abs(spacingPower) <= 4;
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

Ellipse standardEllipse(const std::vector<ModernPoint>& sites) {
    const Pair rates = kmPerDegreeAt(sites.front().lat);
    const double share = 1 / static_cast<double>(sites.size());
    Kilometres centre;
    SquareKilometres squares;
    double product = 0;
    for (const ModernPoint site : sites) {
        const Kilometres arm = inKm(site - sites.front(), rates);
        centre = centre + share * arm;
        squares = squares + share * squared(arm);
        product += share * arm.lon * arm.lat;
    }
    return Ellipse::fromCovariance(squares - squared(centre) + SquareKilometres{1, 1},
                                   product - centre.lon * centre.lat, 1);
}

namespace {

/// The standard ellipse of these control points, and the median of their shifts.
std::pair<Ellipse, Pair> summaryOf(const std::vector<Neighbour>& near, std::span<const ControlPoint> controls,
                                   Scales scales) {
    PerAxis<std::vector<double>> shifts;
    std::vector<ModernPoint> sites;
    sites.reserve(near.size());
    for (const Neighbour& n : near) {
        sites.push_back(controls[n.index].modern);
        for (const Axis axis : axes)
            shifts[axis].push_back(controls[n.index].offset(scales)[axis]);
    }
    return {standardEllipse(sites), {median(shifts.lon), median(shifts.lat)}};
}

/// The same for the neighbours of a site. A line shows only over several times its width, however densely its
/// points lie, and is then followed for as long as it stays one.
std::pair<Ellipse, Pair> surroundingsOf(ModernPoint site, const NeighbourIndex& index,
                                        std::span<const ControlPoint> controls, const ErrorModel& model) {
    constexpr std::size_t mostOnALine = 256;
    std::vector<Neighbour> near = index.nearest(site, model.nearestControls);
    std::pair<Ellipse, Pair> summary = summaryOf(near, controls, model.scales);
    while (near.size() < std::min(mostOnALine, controls.size())) {
        const bool tooClose = near.back().km < 3 * model.lineKm;
        if (!tooClose && summary.first.minor > model.lineKm)
            break;
        near = index.nearest(site, 2 * near.size());
        const std::pair<Ellipse, Pair> wider = summaryOf(near, controls, model.scales);
        if (!tooClose && wider.first.minor > model.lineKm)
            break;
        summary = wider;
    }
    return summary;
}

} // namespace

std::vector<Station> stationsOf(const ErrorModel& model, std::span<const ControlPoint> controls) {
    std::vector<Pair> points;
    for (const ControlPoint& control : controls)
        points.push_back(plain(control.modern));
    const NeighbourIndex index(points);
    std::vector<Station> stations;
    for (const ControlPoint& control : controls) {
        const auto [spread, shift] = surroundingsOf(control.modern, index, controls, model);
        const Pair perKm = model.scales / kmPerDegreeAt(control.modern.lat);
        const Pair across{std::cos(spread.azimuth * radiansPerDegree),
                          -std::sin(spread.azimuth * radiansPerDegree)};
        // Units are seldom shifted against each other by more than this, so what lies beyond is a gross
        // error.
        constexpr double greatestShiftKm = 180;
        const double apartKm = std::clamp(sum((control.offset(model.scales) - shift) / perKm * across),
                                          -greatestShiftKm, greatestShiftKm);
        const double onALine =
            (1 - square(spread.minor / spread.major)) / (1 + square(square(spread.minor / model.lineKm)));
        stations.push_back(stationAt(
            model, asAncient(plain(control.ancient) - onALine * apartKm * across * perKm), control.context));
    }
    return stations;
}

Parts correlations(const ErrorModel& model, const Station& a, const Station& b, Kilometres origin) {
    // The ranges differ by powers of two, so one exponential serves them all.
    const double distance = chordKm(a.direction, b.direction) / model.rangeKm;
    const double overWhole = std::exp(-distance);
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

std::vector<double> separationsOf(std::span<const ControlPoint> controls) {
    std::vector<Pair> points;
    std::vector<double> keys;
    for (const ControlPoint& control : controls) {
        points.push_back(plain(control.modern));
        keys.push_back(randomKeyOf(control.modern.lon, control.modern.lat, 0));
    }
    const NeighbourIndex index(points);
    std::vector<double> separations(controls.size(), INFINITY);
    for (std::size_t i = 0; i < controls.size(); ++i)
        for (std::size_t asked = 4; std::isinf(separations[i]) && asked < 4 * controls.size(); asked *= 4)
            for (const Neighbour& n : index.around(i, asked))
                if (std::pair(keys[n.index], n.index) < std::pair(keys[i], i))
                    separations[i] = std::min(separations[i], n.km);
    return separations;
}

} // namespace ptolemy
