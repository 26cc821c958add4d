#include "core/prediction/formats/line_stations.h"

#include "core/catalogue/axis_values.h"
#include "core/geo/ellipse.h"
#include "core/geo/neighbours.h"

namespace ptolemy {
namespace {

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

/// The standard ellipse of these control points, and the median of their shifts.
std::pair<Ellipse, Pair> summaryOf(const std::vector<Neighbour>& near, std::span<const ControlPoint> controls,
                                   Scales scales) {
    return {standardEllipse(eachOf(near, [&](const Neighbour& n) { return controls[n.index].modern; })),
            medianByAxis(eachOf(near, [&](const Neighbour& n) { return controls[n.index].offset(scales); }))};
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

std::vector<Station> stationsOnLines(const ErrorModel& model, std::span<const ControlPoint> controls) {
    const NeighbourIndex index(pointsOf(controls, &ControlPoint::modern));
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

} // namespace ptolemy
