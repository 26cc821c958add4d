#include "core/prediction/kriging.h"

#include "core/base/error.h"
#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/prediction/formats/line_stations.h"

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
    std::vector<std::size_t> points = indexRun(controls.size());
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
    for (const ControlPoint& anchor : anchors)
        points_.push_back(
            {stationAt(model_, anchor.ancient, anchor.context), errorOf(model_, anchor), anchor.doubt});
    select(indexRun(anchors.size(), points_.size() - anchors.size()), model_.nearestAnchors);
}

void Kriging::select(std::vector<std::size_t> points, int taken) {
    const NeighbourIndex index(
        eachOf(points, [&](std::size_t i) { return directionOf(points_[i].station.direction); }));
    selections_.push_back({std::move(points), index, static_cast<std::size_t>(taken)});
}

std::vector<Participant> Kriging::participantsFor(const Target& target) const {
    // The last fifth of the way from a neighbourhood's nearest point to its border is its edge.
    constexpr double edge = 0.2;
    constexpr double faintest = 1e-4;
    const ModernPoint at = model_.station(target.corrected, target.context);
    std::vector<Participant> participants;
    double reachKm = INFINITY;
    for (const PointSelection& selection : selections_) {
        auto [near, outerKm] = selection.nearest(plain(at), target.without);
        if (&selection == &selections_.front() && !std::isinf(outerKm))
            reachKm = std::max(model_.reachKm, model_.reachFactor * near.front().km);
        outerKm = std::min(outerKm, reachKm);
        for (const Neighbour& n : near)
            if (n.km <= outerKm) {
                const double way = (n.km - near.front().km) / (outerKm - near.front().km + negligible);
                Participant{n, std::clamp((1 - way) / edge, faintest, 1.0)}.join(participants);
            }
    }
    return participants;
}

Kriging::Request Kriging::requestFor(const Target& target) const {
    Request request{&target, participantsFor(target), stationAt(model_, target.corrected, target.context)};
    // A point that is no place of the catalogue takes the spacing of those around it.
    if (Station& own = request.station; target.context.spacingKm == 0 && !request.near.empty()) {
        double total = 0;
        for (const Participant& n : request.near) {
            const double weight = n.presence / square(n.km + model_.spacingKm);
            own.logSpacing += weight * points_[n.index].station.logSpacing;
            total += weight;
        }
        own.scale = std::exp(model_.spacingPower * (own.logSpacing /= total));
    }
    return request;
}

Estimate Kriging::predict(const Target& target) const {
    return predictTogether({&target, 1}).front().estimate;
}

std::vector<Kriging::Solution> Kriging::predictTogether(std::span<const Target> targets) const {
    // The time grows with the cube of this number. A row that has so many points near it needs no others.
    constexpr std::size_t mostPoints = 200;
    std::vector<Solution> solutions;
    std::vector<Request> requests;
    std::vector<std::size_t> points;
    points.reserve(mostPoints);
    for (const Target& target : targets) {
        for (const Participant& n : requests.emplace_back(requestFor(target)).near)
            if (requests.size() == 1 || std::find(points.begin(), points.end(), n.index) == points.end())
                points.push_back(n.index);
        if (points.size() >= mostPoints || &target == &targets.back()) {
            solve(requests, points, solutions);
            requests.clear();
            points.clear();
        }
    }
    return solutions;
}

MatrixXd Kriging::wideAmong(const std::vector<std::size_t>& points) const {
    MatrixXd wide(points.size(), points.size());
    for (Index j = 0; j < wide.cols(); ++j)
        for (Index i = j; i < wide.rows(); ++i)
            wide(i, j) = wide(j, i) =
                wideCovariance(model_, points_[points[i]].station, points_[points[j]].station);
    return wide;
}

void Kriging::solve(std::span<const Request> requests, const std::vector<std::size_t>& points,
                    std::vector<Solution>& solutions) const {
    const auto count = std::ssize(points);
    const Kilometres origin = requests.front().station.chart;
    MatrixXd among(count, count);
    for (Index j = 0; j < count; ++j) {
        const Point& point = points_[points[j]];
        for (Index i = j; i < count; ++i)
            among(i, j) = covariance(model_, points_[points[i]].station, point.station, origin);
        among(j, j) += noiseOf(model_, point.station) + point.doubt;
    }
    MatrixXd towards(count, std::ssize(requests));
    VectorXd fading = VectorXd::Constant(count, INFINITY);
    for (Index r = 0; r < towards.cols(); ++r) {
        const Station& own = requests[r].station;
        for (Index j = 0; j < count; ++j)
            towards(j, r) = covariance(model_, own, points_[points[j]].station, origin);
        // A point fades by getting a multiple of the variance of its difference from the target as further
        // noise.
        const double signal = covariance(model_, own, own, origin);
        for (const Participant& n : requests[r].near) {
            const Index j = std::find(points.begin(), points.end(), n.index) - points.begin();
            fading[j] =
                std::min(fading[j], (signal + among(j, j) - 2 * towards(j, r)) * square(1 / n.presence - 1));
        }
    }
    among.diagonal() += fading + negligible * among.diagonal();
    const Cholesky factors(std::move(among));
    if (!factors.valid())
        throw Error("The model's variances are out of range or do not fit together.");

    // What the regional and the global part leave of a prediction with these weights.
    MatrixXd wide;
    const auto leftOfWide = [&](const Station& own, const VectorXd& weights) {
        if (wide.size() == 0)
            wide = wideAmong(points);
        double left = wideCovariance(model_, own, own);
        for (Index j = 0; j < count; ++j)
            left += weights[j] *
                    (weights.dot(wide.col(j)) - 2 * wideCovariance(model_, own, points_[points[j]].station));
        return std::max(0.0, left);
    };
    double lastWidening = 0;
    for (Index r = 0; r < towards.cols(); ++r) {
        const auto& [target, near, own] = requests[r];
        Solution& solution = solutions.emplace_back();
        if (near.empty()) {
            solution.estimate = {model_.trend(target->corrected), {}, 0, INFINITY};
            continue;
        }
        const VectorXd weights = factors.solveOne(towards.col(r));
        // The errors are taken about the nearest one, so that the shift's finite variance does not draw them
        // to zero.
        const Kilometres nearest = points_[near.front().index].error;
        Kilometres error = nearest;
        double anchorsError = 0;
        for (Index j = 0; j < count; ++j) {
            const Point& point = points_[points[j]];
            error = error + weights[j] * (point.error - nearest);
            anchorsError += points[j] < controlCount_ ? 0 : weights[j] * std::sqrt(point.doubt);
        }
        const auto leftOver = [&](Index other) {
            return std::max(0.0, covariance(model_, requests[r].station, requests[other].station, origin) -
                                     weights.dot(towards.col(other)));
        };
        const double growth = model_.wideGrowthAt(own.logSpacing);
        const double widening = growth > 0 ? growth * leftOfWide(own, weights) : 0;
        const double shared = leftOver(r) + widening + model_.anchorCorrelation * square(anchorsError);
        solution.variance = shared + noiseOf(model_, own);
        solution.sharedShare = shared / solution.variance;
        solution.estimate = estimateOf(requests[r], error, solution.variance);
        if (r > 0 && !requests[r - 1].near.empty()) {
            const Solution& last = solutions.end()[-2];
            solution.correlation = std::min((leftOver(r - 1) + std::sqrt(widening * lastWidening)) /
                                                std::sqrt(last.variance * solution.variance),
                                            std::sqrt(last.sharedShare * solution.sharedShare));
        }
        lastWidening = widening;
    }
}

Estimate Kriging::estimateOf(const Request& request, Kilometres error, double variance) const {
    constexpr double highestLatitude = 85;
    double nearestKm = INFINITY;
    for (const Participant& n : request.near)
        nearestKm = n.index < controlCount_ ? std::min(nearestKm, n.km) : nearestKm;
    const Pair rates = kmPerDegreeAt(model_.latitude);
    const Pair position = plain(model_.trend(request.target->corrected)) + inDegrees(error, rates);
    const Pair stretch = kmPerDegreeAt(std::clamp(position.lat, -highestLatitude, highestLatitude)) / rates;
    return {asModern(position),
            stretch * stretch * SquareKilometres{variance * model_.anisotropy, variance / model_.anisotropy},
            0, nearestKm};
}

} // namespace ptolemy
