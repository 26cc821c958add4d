#include "core/prediction/kriging.h"

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/prediction/formats/line_stations.h"

#include <numeric>

namespace ptolemy {

Kriging::Kriging(std::span<const ControlPoint> controls, const ErrorModel& model)
    : model_(model), controlCount_(controls.size()) {
    std::vector<Station> stations;
    if (model.lineKm > ErrorModel::noLineKm)
        stations = stationsOnLines(model, controls);
    for (std::size_t c = stations.size(); c < controls.size(); ++c) {
        Context context = controls[c].context;
        context.turnedBy = context.turnedBy + controls[c].correction;
        stations.push_back(stationAt(model, controls[c].ancient, context));
    }
    for (std::size_t c = 0; c < controls.size(); ++c)
        points_.push_back({stations[c], errorOf(model, controls[c]), controls[c].doubt});
    std::vector<std::size_t> points(controls.size());
    std::iota(points.begin(), points.end(), 0);
    select(points, model.nearestControls);
    if (std::ssize(controls) <= model.nearestControls)
        return;
    const std::vector<double> separations = separationsOf(controls);
    for (double km = model.selectionKm; km < earthRadiusKm / 2; km *= 3) {
        std::erase_if(points, [&](std::size_t i) { return separations[i] < km; });
        select(points, model.sparseControls);
    }
}

Kriging::Kriging(Kriging other, std::span<const ControlPoint> anchors) : Kriging(std::move(other)) {
    std::vector<std::size_t> points(anchors.size());
    std::iota(points.begin(), points.end(), points_.size());
    for (const ControlPoint& anchor : anchors)
        points_.push_back(
            {stationAt(model_, anchor.ancient, anchor.context), errorOf(model_, anchor), anchor.doubt});
    select(points, model_.nearestAnchors);
}

void Kriging::select(std::vector<std::size_t> points, int taken) {
    std::vector<Pair> positions;
    positions.reserve(points.size());
    for (const std::size_t i : points)
        positions.push_back(directionOf(points_[i].station.direction));
    selections_.push_back({std::move(points), NeighbourIndex(positions), static_cast<std::size_t>(taken)});
}

std::vector<Kriging::Participant> Kriging::participantsFor(const Target& target) const {
    // The last fifth of the way from a neighbourhood's nearest point to its border is its edge.
    constexpr double edge = 0.2;
    constexpr double faintest = 1e-4;
    const ModernPoint at = model_.station(target.corrected, target.context);
    std::vector<Participant> participants;
    double reachKm = INFINITY;
    for (const Selection& selection : selections_) {
        std::vector<Neighbour> near;
        for (std::size_t asked = selection.taken + (target.without ? 2 : 1); near.size() <= selection.taken;
             asked *= 4) {
            near = selection.index.nearest(at, asked);
            std::erase_if(near, [&](const Neighbour& n) {
                return selection.points[n.index] == target.without || n.km < target.gapKm;
            });
            if (asked >= selection.points.size())
                break;
        }
        double outerKm = near.size() > selection.taken ? near[selection.taken].km : INFINITY;
        if (&selection == &selections_.front() && near.size() > selection.taken)
            reachKm = std::max(model_.reachKm, model_.reachFactor * near.front().km);
        outerKm = std::min(outerKm, reachKm);
        near.resize(std::min(near.size(), selection.taken));
        std::erase_if(near, [&](const Neighbour& n) { return n.km > outerKm; });
        for (const Neighbour& n : near) {
            const double presence =
                std::clamp((1 - (n.km - near.front().km) / (outerKm - near.front().km + negligible)) / edge,
                           faintest, 1.0);
            const auto known =
                std::find_if(participants.begin(), participants.end(),
                             [&](const Participant& p) { return p.point == selection.points[n.index]; });
            if (known == participants.end())
                participants.push_back({selection.points[n.index], n.km, presence});
            else
                known->presence = std::max(known->presence, presence);
        }
    }
    return participants;
}

Kriging::Solution Kriging::solve(const Target& target) const {
    const std::vector<Participant> near = participantsFor(target);
    Solution solution;
    Station& own = solution.station = stationAt(model_, target.corrected, target.context);
    if (near.empty()) {
        solution.estimate = {model_.trend(target.corrected), {}, 0, INFINITY};
        return solution;
    }
    // A point that is no place of the catalogue takes the spacing of those around it.
    if (target.context.spacingKm == 0) {
        double total = 0;
        for (const Participant& n : near) {
            const double weight = n.presence / square(n.km + model_.spacingKm);
            own.logSpacing += weight * points_[n.point].station.logSpacing;
            total += weight;
        }
        own.scale = std::exp(model_.spacingPower * (own.logSpacing /= total));
    }
    const auto count = std::ssize(near);
    const double signal = covariance(model_, own, own, own.chart);
    const double noise = noiseOf(model_, own);
    MatrixXd among(count, count);
    VectorXd towards(count);
    for (Index j = 0; j < count; ++j) {
        const Point& point = points_[near[j].point];
        towards[j] = covariance(model_, own, point.station, own.chart);
        for (Index i = j; i < count; ++i)
            among(i, j) = covariance(model_, points_[near[i].point].station, point.station, own.chart);
        // A point fades by getting a multiple of the variance of its difference from the target as further
        // noise.
        among(j, j) += noiseOf(model_, point.station) + point.doubt;
        among(j, j) += (signal + among(j, j) - 2 * towards[j]) * square(1 / near[j].presence - 1) +
                       negligible * among(j, j);
        solution.points.push_back(near[j].point);
    }
    const Cholesky factors(std::move(among));
    if (!factors.valid())
        throw Error("The model's variances are out of range or do not fit together.");
    solution.weights = factors.solveOne(towards);

    // The errors are taken about the nearest one, so that the shift's finite variance does not draw them to
    // zero.
    const Kilometres nearest = points_[near.front().point].error;
    Kilometres error = nearest;
    double anchorsError = 0;
    double nearestKm = INFINITY;
    for (Index j = 0; j < count; ++j) {
        const Point& point = points_[near[j].point];
        error = error + solution.weights[j] * (point.error - nearest);
        if (near[j].point < controlCount_)
            nearestKm = std::min(nearestKm, near[j].km);
        else
            anchorsError += solution.weights[j] * std::sqrt(point.doubt);
    }
    // The anchors were placed together, so their errors do not average out.
    const double shared = std::max(0.0, signal - solution.weights.dot(towards)) + square(anchorsError);
    solution.variance = shared + noise;
    solution.sharedShare = shared / solution.variance;

    constexpr double highestLatitude = 85;
    const Pair rates = kmPerDegreeAt(model_.latitude);
    const Pair position = plain(model_.trend(target.corrected)) + inDegrees(error, rates);
    const Pair stretch = kmPerDegreeAt(std::clamp(position.lat, -highestLatitude, highestLatitude)) / rates;
    solution.estimate = {
        asModern(position),
        stretch * stretch *
            SquareKilometres{solution.variance * model_.anisotropy, solution.variance / model_.anisotropy},
        0, nearestKm};
    return solution;
}

// Each error is the place's own less a weighted sum of the others', so their covariance is a double sum.
double Kriging::correlation(const Solution& a, const Solution& b) const {
    const Kilometres origin = a.station.chart;
    using Terms = std::vector<std::tuple<const Station*, const Point*, double>>;
    const auto termsOf = [&](const Solution& solution) {
        Terms terms{{&solution.station, nullptr, 1}};
        for (std::size_t j = 0; j < solution.points.size(); ++j)
            terms.emplace_back(&points_[solution.points[j]].station, &points_[solution.points[j]],
                               -solution.weights[static_cast<Index>(j)]);
        return terms;
    };
    const Terms others = termsOf(b);
    double total = 0;
    for (const auto& [station, point, weight] : termsOf(a))
        for (const auto& [otherStation, otherPoint, otherWeight] : others)
            total +=
                weight * otherWeight *
                (covariance(model_, *station, *otherStation, origin) +
                 (point != nullptr && point == otherPoint ? noiseOf(model_, *station) + point->doubt : 0));
    return std::clamp(total / std::sqrt(a.variance * b.variance), 0.0,
                      std::sqrt(a.sharedShare * b.sharedShare));
}

} // namespace ptolemy
