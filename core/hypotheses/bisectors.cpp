#include "core/hypotheses/bisectors.h"

#include "core/base/fitted.h"
#include "core/base/format.h"
#include "core/base/linear.h"
#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/catalogue/trend.h"
#include "core/geo/neighbours.h"
#include "core/rotation/rotation.h"

#include <Eigen/Geometry>

#include <algorithm>

namespace ptolemy {
namespace {

using Eigen::Vector3d;

/// The bisectors meet if the vectors stray little, and the point lies within this many radii of the places.
constexpr double farthestRadii = 3;
constexpr std::size_t neighbourCount = 6;
/// The farthest places and the longest vectors, past this share, may be wrong identifications.
constexpr double soundShare = 0.9;
/// Bisectors are drawn this many radii past the meeting point, and at most this many degrees each way.
constexpr double drawnRadii = 1.2;
constexpr double longestBisector = 60;

// The iterations: their counts are ample, and a scale changes by at most this share in each.
constexpr int scaleIterations = 40;
constexpr int meetingIterations = 10;
constexpr double largestChange = 0.3;
constexpr double leastScale = 0.01;
constexpr double greatestScale = 100;
constexpr double ridge = 1e-6;
/// Crossings are tried for about this many places, each with so many partners.
constexpr std::size_t triedPlaces = 60;
constexpr std::size_t partners = 5;

// On the unit sphere: 6 m; 600 m, less than any step of Ptolemy's; and two sizes of rounding error.
constexpr double noLength = 1e-6;
constexpr double shortStep = 1e-4;
constexpr double tiny = 1e-9;
constexpr double roundoff = 1e-15;

Vector3d vectorOf(Pair point) {
    return Vector3d(unitVector(point).data());
}

Pair pointOf(const Vector3d& vector) {
    return directionOf({vector.x(), vector.y(), vector.z()});
}

/// Everything is computed on Ptolemy's sphere, where his rotation is rigid.
class Overlay {
public:
    Overlay(std::vector<Link> links, std::size_t centre) : links_(std::move(links)), centre_(links_[centre]) {
        const NeighbourIndex index(pointsOf(links_, &Link::modern));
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
        for (int iteration = 0; iteration < scaleIterations && !(given.lon && given.lat); ++iteration) {
            std::vector<double> misses;
            std::vector<Eigen::Vector2d> slopes;
            for (const auto& [i, j] : spans_) {
                const Pair a = expected(links_[i].modern);
                const Pair b = expected(links_[j].modern);
                const Pair step = 1 / kmPerDegree * kmPerDegreeAt((a.lat + b.lat) / 2) * (a - b);
                const double length = std::max(tiny, arcDegrees(a, b));
                misses.push_back(arcDegrees(links_[i].ancient, links_[j].ancient) - length);
                slopes.emplace_back(given.lon ? 0 : square(step.lon) / length,
                                    given.lat ? 0 : square(step.lat) / length);
            }
            const double spread = 2 * robustSigma(misses) + tiny;
            Eigen::Matrix2d normal = ridge * Eigen::Matrix2d::Identity();
            Eigen::Vector2d right = Eigen::Vector2d::Zero();
            for (std::size_t k = 0; k < misses.size(); ++k) {
                const double weight = 1 / (1 + square(misses[k] / spread));
                normal += weight * slopes[k] * slopes[k].transpose();
                right += weight * misses[k] * slopes[k];
            }
            const Eigen::Vector2d change =
                (normal.inverse() * right).cwiseMax(-largestChange).cwiseMin(largestChange);
            scales_ = {std::clamp(scales_.lon * (1 + change.x()), leastScale, greatestScale),
                       std::clamp(scales_.lat * (1 + change.y()), leastScale, greatestScale)};
        }
        return scales_;
    }

    finding::BisectorVerdict analyse(BisectorAnalysis& result, const Monitor& monitor) {
        std::vector<Pair> positions;
        for (const Link& link : links_) {
            positions.push_back(expected(link.modern));
            before_.push_back(vectorOf(positions.back()));
            moves_.emplace_back(vectorOf(plain(link.ancient)) - before_.back());
            weights_.push_back(moves_.back().norm());
        }
        // Long vectors show their direction best, but the very longest are wrong identifications.
        const double cap = quantile(weights_, soundShare);
        for (double& weight : weights_)
            weight = square(std::min(weight, cap));
        const Pair middle = centreOf(positions);
        Vector3d pivot = bestMeeting(vectorOf(middle), monitor);
        if (pivot.dot(vectorOf(middle)) < 0)
            pivot = -pivot;

        const std::vector<double> distances =
            eachOf(positions, [&](Pair position) { return arcDegrees(position, middle); });
        const double radius = quantile(distances, soundShare);
        const double away = arcDegrees(pointOf(pivot), middle);
        result.pivot = asAncient(pointOf(pivot));
        result.meeting = normalised(toModern(plain(result.pivot)));
        result.angle = weightedMedian([&](std::size_t i) { return angleAbout(pivot, i); });
        result.strayDegrees = std::asin(std::min(1.0, stray(pivot))) / radiansPerDegree;
        for (std::size_t i = 0; i < links_.size(); ++i)
            draw(result.vectors[i], i, pivot, std::min(farthestRadii * radius, away + drawnRadii * radius));
        result.missKm = weightedMedian([&](std::size_t i) { return result.vectors[i].missKm; });

        using Outcome = finding::BisectorVerdict::Outcome;
        const Outcome outcome = cap < noLength                                   ? Outcome::NoLength
                                : result.strayDegrees > fitted::mostStrayDegrees ? Outcome::Stray
                                : away > farthestRadii * radius                  ? Outcome::Parallel
                                : !turnsNeighbours(Rotation(result.pivot, result.angle))
                                    ? Outcome::ShiftedGroups
                                    : Outcome::Meet;
        result.meet = outcome == Outcome::Meet;
        return {outcome, result.strayDegrees, fitted::mostStrayDegrees, result.missKm};
    }

private:
    Pair expected(ModernPoint modern) const {
        return plain(centre_.ancient) + scales_ * (modern - centre_.modern);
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
        return std::abs(pivot.dot(moves_[i])) / std::max(roundoff, arm * moves_[i].norm());
    }

    double stray(const Vector3d& pivot) const {
        return weightedMedian([&](std::size_t i) { return strayOf(pivot, i); });
    }

    /// The best of many crossings of two bisectors, refined by reweighted least squares.
    Vector3d bestMeeting(Vector3d best, const Monitor& monitor) const {
        double least = stray(best);
        for (std::size_t i = 0; i < links_.size(); i += 1 + links_.size() / triedPlaces)
            for (const std::size_t j : partnersOf(i, links_.size(), partners)) {
                monitor.throwIfCancelled();
                const Vector3d crossing = moves_[i].cross(moves_[j]);
                if (const double value = crossing.norm() > roundoff ? stray(crossing.normalized()) : INFINITY;
                    value < least) {
                    least = value;
                    best = crossing.normalized();
                }
            }
        for (int iteration = 0; iteration < meetingIterations; ++iteration) {
            const double spread =
                3 * weightedMedian([&](std::size_t i) { return std::abs(best.dot(moves_[i])); }) + roundoff;
            Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
            for (std::size_t i = 0; i < moves_.size(); ++i)
                normal += weights_[i] / square(1 + square(best.dot(moves_[i]) / spread)) *
                          moves_[i].normalized() * moves_[i].normalized().transpose();
            best = leadingEigenvector(-normal);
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
                gains.push_back(std::log(((moves_[i] - moves_[j]).norm() + shortStep) /
                                         ((left[i] - left[j]).norm() + shortStep)));
        return median(gains) > 0;
    }

    void draw(ResidualVector& vector, std::size_t i, const Vector3d& pivot, double halfLength) const {
        constexpr int segments = 16;
        vector.from = normalised(toModern(plain(links_[i].ancient)));
        vector.to = normalised(links_[i].modern);
        if (moves_[i].norm() < tiny)
            return;
        const Vector3d normal = moves_[i].normalized();
        const Vector3d middle = (before_[i] + moves_[i] / 2).normalized();
        vector.missKm =
            distanceKm(toModern(pointOf(pivot - pivot.dot(normal) * normal)), toModern(pointOf(pivot)));
        for (int k = -segments; k <= segments; ++k) {
            const double along = std::min(halfLength, longestBisector) * radiansPerDegree * k / segments;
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

BisectorAnalysis analyseBisectors(const OrderedPlaces& places, const std::string& centreId,
                                  const OptionalPair& scales, Monitor& monitor) {
    validateScales(scales);
    BisectorAnalysis result;
    std::vector<Link> links;
    std::vector<Pair> points;
    std::vector<std::string> ids;
    for (const std::size_t i : places.identified()) {
        links.push_back(places.link(i, 0));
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
    Overlay overlay(std::move(links), centre);
    result.scales = overlay.estimateScales(scales);
    monitor.decided(finding::MapsOverlaid{
        ids[centre],
        !centreId.empty(),
        {{result.scales.lon, scales.lon.has_value()}, {result.scales.lat, scales.lat.has_value()}}});
    const finding::BisectorVerdict verdict = overlay.analyse(result, monitor);
    result.verdict = monitor.sentence(verdict);
    monitor.decided(verdict);
    return result;
}

} // namespace ptolemy
