#include "core/analysis/bisectors.h"

#include "core/base/statistics.h"
#include "core/catalogue/trend.h"
#include "core/geo/neighbours.h"
#include "core/rotation/rotation.h"
#include "core/text/format.h"

#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>

#include <algorithm>

namespace ptolemy {
namespace {

using Eigen::Vector3d;

/// The bisectors meet if the vectors stray less than this, and the point lies within this many radii of the
/// places.
constexpr double mostStrayDegrees = 12;
constexpr double farthestRadii = 3;
constexpr std::size_t neighbourCount = 6;

Vector3d vectorOf(Pair point) {
    return Vector3d(unitVector(point).data());
}

Pair pointOf(const Vector3d& vector) {
    return directionOf({vector.x(), vector.y(), vector.z()});
}

/// Everything is computed on Ptolemy's sphere, where his rotation is rigid.
class Analyst {
public:
    Analyst(std::vector<Link> links, std::size_t centre) : links_(std::move(links)), centre_(links_[centre]) {
        std::vector<Pair> points;
        for (const Link& link : links_)
            points.push_back(plain(link.modern));
        const NeighbourIndex index(points);
        for (std::size_t i = 0; i < links_.size(); ++i) {
            const std::vector<Neighbour> near = index.around(i, 4 * neighbourCount);
            for (std::size_t k = 0; k < near.size(); ++k) {
                if (k < neighbourCount)
                    steps_.emplace_back(i, near[k].index);
                if (k >= near.size() / 2)
                    spans_.emplace_back(i, near[k].index);
            }
        }
    }

    /// From the distances between neighbours, which no rotation changes and few shifts do.
    Scales estimateScales(const OptionalPair& given) {
        scales_ = {given.lon.value_or(1), given.lat.value_or(1)};
        for (int iteration = 0; iteration < 40 && !(given.lon && given.lat); ++iteration) {
            std::vector<double> misses;
            std::vector<Eigen::Vector2d> slopes;
            for (const auto& [i, j] : spans_) {
                const Pair a = expected(links_[i].modern);
                const Pair b = expected(links_[j].modern);
                const Pair step = 1 / kmPerDegree * kmPerDegreeAt((a.lat + b.lat) / 2) * (a - b);
                const double length = std::max(1e-9, arcDegrees(a, b));
                misses.push_back(arcDegrees(plain(links_[i].ancient), plain(links_[j].ancient)) - length);
                slopes.emplace_back(given.lon ? 0 : square(step.lon) / length,
                                    given.lat ? 0 : square(step.lat) / length);
            }
            const double spread = 2 * robustSigma(misses) + 1e-9;
            Eigen::Matrix2d normal = 1e-6 * Eigen::Matrix2d::Identity();
            Eigen::Vector2d right = Eigen::Vector2d::Zero();
            for (std::size_t k = 0; k < misses.size(); ++k) {
                const double weight = 1 / (1 + square(misses[k] / spread));
                normal += weight * slopes[k] * slopes[k].transpose();
                right += weight * misses[k] * slopes[k];
            }
            const Eigen::Vector2d change = (normal.inverse() * right).cwiseMax(-0.3).cwiseMin(0.3);
            scales_ = {std::clamp(scales_.lon * (1 + change.x()), 0.01, 100.0),
                       std::clamp(scales_.lat * (1 + change.y()), 0.01, 100.0)};
        }
        return scales_;
    }

    void analyse(BisectorAnalysis& result, const Monitor& monitor) {
        std::vector<Pair> positions;
        for (const Link& link : links_) {
            positions.push_back(expected(link.modern));
            before_.push_back(vectorOf(positions.back()));
            moves_.emplace_back(vectorOf(plain(link.ancient)) - before_.back());
            weights_.push_back(moves_.back().norm());
        }
        // Long vectors show their direction best, but the very longest are wrong identifications.
        const double cap = quantile(weights_, 0.9);
        for (double& weight : weights_)
            weight = square(std::min(weight, cap));
        const Pair middle = centreOf(positions);
        Vector3d pivot = bestMeeting(vectorOf(middle), monitor);
        if (pivot.dot(vectorOf(middle)) < 0)
            pivot = -pivot;

        std::vector<double> distances;
        distances.reserve(positions.size());
        for (const Pair position : positions)
            distances.push_back(arcDegrees(position, middle));
        const double radius = quantile(distances, 0.9);
        const double away = arcDegrees(pointOf(pivot), middle);
        result.pivot = asAncient(pointOf(pivot));
        result.meeting = normalised(toModern(plain(result.pivot)));
        result.angle = weightedMedian([&](std::size_t i) { return angleAbout(pivot, i); });
        result.strayDegrees = std::asin(std::min(1.0, stray(pivot))) / radiansPerDegree;
        for (std::size_t i = 0; i < links_.size(); ++i)
            draw(result.vectors[i], i, pivot, std::min(farthestRadii * radius, away + 1.2 * radius));
        result.missKm = weightedMedian([&](std::size_t i) { return result.vectors[i].missKm; });

        const std::string figures =
            concat("the vectors stray by ", fixed(result.strayDegrees, 0),
                   "° from circles about the best point (limit ", mostStrayDegrees,
                   "°), and the bisectors miss it by ", fixed(result.missKm, 0), " km.");
        if (cap < 1e-6)
            result.verdict = "The bisectors do not meet: the residual vectors have no length.";
        else if (result.strayDegrees > mostStrayDegrees)
            result.verdict = "The bisectors do not meet: " + figures;
        else if (away > farthestRadii * radius)
            result.verdict = "The bisectors do not meet: they run nearly parallel, as a shift makes them.";
        else if (!turnsNeighbours(Rotation(result.pivot, result.angle)))
            result.verdict = "The bisectors only seem to meet: neighbouring places move in parallel, as "
                             "shifted groups do.";
        else
            result.meet = true;
        if (result.meet)
            result.verdict = "The bisectors meet: " + figures;
    }

private:
    Pair expected(ModernPoint modern) const {
        return plain(centre_.ancient) + scales_ * (plain(modern) - plain(centre_.modern));
    }

    ModernPoint toModern(Pair ancient) const {
        const Pair arm{longitudeNear(ancient.lon - centre_.ancient.lon, 0),
                       ancient.lat - centre_.ancient.lat};
        const Pair modern = plain(centre_.modern) + arm / scales_;
        return {modern.lon, std::clamp(modern.lat, -90.0, 90.0)};
    }

    template <class Value>
    double weightedMedian(Value value) const {
        std::vector<std::pair<double, double>> list;
        list.reserve(weights_.size());
        for (std::size_t i = 0; i < weights_.size(); ++i)
            list.emplace_back(value(i), weights_[i]);
        return ptolemy::weightedMedian(std::move(list));
    }

    /// The sine of the angle between a vector and the circle about the pivot.
    double strayOf(const Vector3d& pivot, std::size_t i) const {
        const double arm = pivot.cross((before_[i] + moves_[i] / 2).normalized()).norm();
        return std::abs(pivot.dot(moves_[i])) / std::max(1e-15, arm * moves_[i].norm());
    }

    double stray(const Vector3d& pivot) const {
        return weightedMedian([&](std::size_t i) { return strayOf(pivot, i); });
    }

    /// The best of many crossings of two bisectors, refined by reweighted least squares.
    Vector3d bestMeeting(Vector3d best, const Monitor& monitor) const {
        double least = stray(best);
        for (std::size_t i = 0; i < links_.size(); i += 1 + links_.size() / 60)
            for (const std::size_t j : partnersOf(i, links_.size(), 5)) {
                monitor.throwIfCancelled();
                const Vector3d crossing = moves_[i].cross(moves_[j]);
                if (const double value = crossing.norm() > 1e-15 ? stray(crossing.normalized()) : INFINITY;
                    value < least) {
                    least = value;
                    best = crossing.normalized();
                }
            }
        for (int iteration = 0; iteration < 10; ++iteration) {
            const double spread =
                3 * weightedMedian([&](std::size_t i) { return std::abs(best.dot(moves_[i])); }) + 1e-15;
            Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
            for (std::size_t i = 0; i < moves_.size(); ++i)
                normal += weights_[i] / square(1 + square(best.dot(moves_[i]) / spread)) *
                          moves_[i].normalized() * moves_[i].normalized().transpose();
            best = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(normal).eigenvectors().col(0);
        }
        return best;
    }

    double angleAbout(const Vector3d& pivot, std::size_t i) const {
        const Vector3d from = pivot.cross(before_[i]);
        const Vector3d to = pivot.cross(before_[i] + moves_[i]);
        return std::atan2(pivot.dot(from.cross(to)), from.dot(to)) / radiansPerDegree;
    }

    /// Any two shifted groups have bisectors that cross. A rotation also turns the steps between
    /// neighbours, so undoing it must not make these fit clearly worse.
    bool turnsNeighbours(const Rotation& rotation) const {
        const double weighty = weightedMedian([&](std::size_t i) { return weights_[i]; }) / 4;
        std::vector<Vector3d> left;
        for (std::size_t i = 0; i < links_.size(); ++i)
            left.emplace_back(vectorOf(plain(rotation.correct(links_[i].ancient))) - before_[i]);
        std::vector<double> gains;
        for (const auto& [i, j] : steps_)
            if (std::min(weights_[i], weights_[j]) >= weighty)
                gains.push_back(
                    std::log(((moves_[i] - moves_[j]).norm() + 1e-4) / ((left[i] - left[j]).norm() + 1e-4)));
        return median(gains) > -0.02;
    }

    void draw(ResidualVector& vector, std::size_t i, const Vector3d& pivot, double reachDegrees) const {
        constexpr int segments = 16;
        vector.from = normalised(toModern(plain(links_[i].ancient)));
        vector.to = normalised(links_[i].modern);
        if (moves_[i].norm() < 1e-9)
            return;
        const Vector3d normal = moves_[i].normalized();
        const Vector3d middle = (before_[i] + moves_[i] / 2).normalized();
        vector.missKm =
            distanceKm(toModern(pointOf(pivot - pivot.dot(normal) * normal)), toModern(pointOf(pivot)));
        for (int k = -segments; k <= segments; ++k) {
            const double along = std::min(reachDegrees, 60.0) * radiansPerDegree * k / segments;
            vector.bisector.push_back(
                plain(toModern(pointOf(std::cos(along) * middle + std::sin(along) * middle.cross(normal)))));
        }
    }

    std::vector<Link> links_;
    Link centre_;
    Scales scales_{1, 1};
    /// Pairs of the nearest neighbours, and of farther ones, whose distance noise hardly lengthens.
    std::vector<std::pair<std::size_t, std::size_t>> steps_;
    std::vector<std::pair<std::size_t, std::size_t>> spans_;
    std::vector<Vector3d> before_;
    std::vector<Vector3d> moves_;
    std::vector<double> weights_;
};

} // namespace

BisectorAnalysis analyseBisectors(const Catalogue& places, const std::string& centreId,
                                  const OptionalPair& scales, Monitor& monitor) {
    validate(places);
    validateScales(scales);
    const Meridians meridians = Meridians::of(places);
    BisectorAnalysis result;
    std::vector<Link> links;
    std::vector<Pair> points;
    std::vector<std::string> ids;
    for (const std::size_t i : orderById(places))
        if (!places[i].candidates.empty()) {
            links.push_back({meridians.unwrap(places[i].preferred()),
                             meridians.unwrap(places[i].candidates.front().position)});
            points.push_back(plain(links.back().modern));
            ids.push_back(places[i].id);
            result.vectors.emplace_back().place = i;
        }
    if (links.size() < 4)
        throw Error(concat(
            "Too few control points: bisectors need at least 4 identified places. Ids: ", listOf(ids), "."));
    const std::size_t centre =
        centreId.empty()
            ? NeighbourIndex(points).nearest(centreOf(points), 1).front().index
            : static_cast<std::size_t>(std::find(ids.begin(), ids.end(), centreId) - ids.begin());
    if (centre == ids.size())
        throw Error(concat("The centre \"", centreId,
                           "\" is not the id of an identified place. Ids: ", listOf(ids), "."));
    result.centre = result.vectors[centre].place;
    Analyst analyst(std::move(links), centre);
    result.scales = analyst.estimateScales(scales);
    monitor.log(concat("Centred on ", ids[centre], centreId.empty() ? ", the most central place" : "",
                       "; scales ", fixed(result.scales.lon, 3), scales.lon ? "" : " (estimated)", " and ",
                       fixed(result.scales.lat, 3), scales.lat ? "." : " (estimated)."));
    analyst.analyse(result, monitor);
    monitor.log(result.verdict);
    return result;
}

} // namespace ptolemy
