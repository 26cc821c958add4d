#include "core/coast/posterior.h"

#include "core/base/fitted.h"
#include "core/base/lists.h"
#include "core/prediction/error_model.h"

#include <map>

namespace ptolemy {
namespace {

using Eigen::ArrayXf;

/// A place is sought this many standard deviations around its prediction, which hold 94% of Student's
/// distribution.
constexpr double searchedSigmas = 3.5;
/// It is sought at least this many times as far as the nearest shore. The density's tail falls with the sixth
/// power of the distance, so by 700 times on that way.
constexpr double searchedMisses = 3;
/// If the nearest shore is farther than this, where the density has fallen by ten thousand, the place is not
/// on it.
constexpr double farthestSigmas = 9;
/// The time of a step along the coast grows with the number of points. The second number holds where the
/// first would blur the steps.
constexpr std::size_t usualShorePoints = 150;
constexpr std::size_t mostShorePoints = 600;
constexpr int samplePoints = 96;

/// Points of equal probability under Student's distribution, in opposite pairs along a sunflower's spiral.
const std::vector<Pair>& standardSample() {
    static const std::vector<Pair> sample = [] {
        std::vector<Pair> points;
        for (int k = 0; 2 * k < samplePoints; ++k) {
            const double angle = std::numbers::pi * k / std::numbers::phi;
            const Pair point =
                studentRadius((2.0 * k + 1) / samplePoints) * Pair{std::cos(angle), std::sin(angle)};
            points.insert(points.end(), {point, -1 * point});
        }
        return points;
    }();
    return sample;
}

double sigmaOf(const Estimate& estimate) {
    return std::sqrt(std::max(estimate.variance.lon, estimate.variance.lat));
}

} // namespace

// The box may miss its shore by a cell of the land's grid, and may have no ground of the right kind at all.
double Terrain::weightInBox(ModernPoint point) const {
    if (!box)
        return 1;
    const double cells =
        lengthOf(stepKm(point, box->nearestTo(point), kmPerDegreeAt(box->centre().lat))) / Shore::cellKm(0);
    return 1 / square(1 + square(cells));
}

double Terrain::weightOf(const ShorePoint& point) const {
    const auto& usual = weightsFor(kind);
    const bool foreign = mass < 0 && kind != PlaceKind::Island && (*claimed)[point.mass];
    double weight = 0;
    for (std::size_t shape = 0; shape < Ground::shoreCount; ++shape)
        weight += point.cells[shape] * usual[foreign ? Ground::SmallIsland : shape];
    return weight * weightInBox(point.position) *
           (taken != nullptr && (*taken)[point.mass] ? fitted::doubletShare : 1);
}

double Terrain::weightOf(const Land& land, ModernPoint point) const {
    const int found = land.massAt(point);
    const bool foreign = found >= 0 && found != mass && (mass >= 0 || (*claimed)[found]);
    return weightsFor(kind)[found < 0 || foreign ? Ground::Sea : areaOf(land.at(point))] * weightInBox(point);
}

Posterior::Posterior(const Shore& shore, const Terrain& terrain, const Estimate& predicted,
                     double correlation)
    : shore_(&shore), terrain_(terrain), predicted_(predicted),
      rates_(kmPerDegreeAt(normalised(predicted.position).lat)) {
    if (terrain.onShore())
        takeShore(correlation);
    else
        takeSample();
}

Posterior::Posterior(const Shore& shore, ModernPoint position)
    : shore_(&shore), predicted_{position, {1, 1}}, rates_(kmPerDegreeAt(position.lat)) {
    resize(1);
    weights[0] = 1;
    if (const Chainage chainage = shore.chainageNear(position); chainage.ring != nullptr) {
        rings[0] = chainage.ring;
        alongKm[0] = chainage.km();
    }
}

void Posterior::resize(Eigen::Index count) {
    alongKm = weights = ArrayXf::Zero(count);
    offsets = {weights, weights};
    intensities = ArrayXf::Ones(count);
    rings.assign(count, nullptr);
}

void Posterior::takeShore(double correlation) {
    const ModernPoint centre = predicted_.position;
    const double sigma = sigmaOf(predicted_) + Shore::cellKm(0);
    const ShorePoint* nearest =
        shore_->nearest(centre, terrain_.mass < 0 ? farthestSigmas * sigma : earthRadiusKm, terrain_.mass);
    if (nearest == nullptr)
        return;
    // A prediction that misses the shore shows its error to be at least that large. So the search widens with
    // the miss, and a place that is predicted within a peninsula may lie on either of its coasts.
    const auto kmTo = [&](const ShorePoint* point) {
        return lengthOf(stepKm(centre, point->position, rates_));
    };
    double km = std::max(searchedSigmas * sigma, searchedMisses * kmTo(nearest));

    // The search begins at a level whose points are a sixteenth of a standard deviation apart or more. The
    // shore's shape is lost on the chain if they lie farther apart than a step from a neighbour errs.
    const double stepSigma = sigmaOf(predicted_) * std::sqrt(1 - square(correlation));
    const auto mostAt = [&](int level) {
        return Shore::cellKm(level + 1) > stepSigma ? mostShorePoints : usualShorePoints;
    };
    int level = std::clamp(static_cast<int>(std::log2(sigma / Shore::cellKm(0))) - 3, 0, Shore::levels - 1);
    std::vector<const ShorePoint*> points = shore_->within(centre, km, level, terrain_.mass);
    while (points.size() > mostAt(level) && level + 1 < Shore::levels)
        points = shore_->within(centre, km, ++level, terrain_.mass);
    if (points.size() > mostShorePoints) {
        // The nearest stay, in their order along the shore.
        std::vector<double> distances = eachOf(points, kmTo);
        std::nth_element(distances.begin(), distances.begin() + mostShorePoints, distances.end());
        km = distances[mostShorePoints];
        std::erase_if(points, [&](const ShorePoint* point) { return kmTo(point) >= km; });
    }
    if (points.empty())
        points = {nearest};
    cellKm_ = Shore::cellKm(level);
    resize(std::ssize(points));
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
        const ShorePoint& point = *points[k];
        const Kilometres offset = stepKm(centre, point.position, rates_);
        for (const Axis axis : axes)
            offsets[axis][k] = static_cast<float>(offset[axis]);
        rings[k] = point.chainage.ring;
        alongKm[k] = point.chainage.km();
        intensities[k] = point.intensity;
        // Points fade out over the last quarter of the search, so that none enters with a jump.
        const double presence = std::clamp(4 * (1 - lengthOf(offset) / km), 1e-3, 1.0);
        weights[k] = static_cast<float>(presence * terrain_.weightOf(point));
    }
    // Far from its box, a whole shore has weights whose products would underflow.
    weights /= weights.maxCoeff();
}

void Posterior::takeSample() {
    resize(samplePoints);
    const Kilometres sigma{std::sqrt(predicted_.variance.lon), std::sqrt(predicted_.variance.lat)};
    for (Eigen::Index k = 0; k < samplePoints; ++k) {
        const Kilometres offset = standardSample()[k] * sigma;
        for (const Axis axis : axes)
            offsets[axis][k] = static_cast<float>(offset[axis]);
        weights[k] = static_cast<float>(terrain_.weightOf(shore_->land(), positionOf(offset)));
    }
}

ArrayXf Posterior::density() const {
    const auto blur = static_cast<float>(square(cellKm_) / 12);
    const ArrayXf squares = offsets.lon.square() / (static_cast<float>(predicted_.variance.lon) + blur) +
                            offsets.lat.square() / (static_cast<float>(predicted_.variance.lat) + blur);
    return (1 + squares / static_cast<float>(studentFreedom)).cube().inverse();
}

ArrayXf Posterior::squaredDistancesFrom(Kilometres centre) const {
    return (offsets.lon - static_cast<float>(centre.lon)).square() +
           (offsets.lat - static_cast<float>(centre.lat)).square();
}

ModernPoint Posterior::positionOf(Kilometres offset) const {
    return asModern(plain(predicted_.position) + inDegrees(offset, rates_));
}

// The scatter is Student's scale matrix, found by reweighting until it settles, so that a little probability
// on a far shore does not blow it up.
Estimate Posterior::about(Kilometres centre) const {
    // The land's grid and the pooling of its points blur every position.
    const double blur = terrain_.onShore() ? square(Shore::cellKm(0)) / 2 + square(cellKm_) / 12 : 0;
    const ArrayXf east = offsets.lon - static_cast<float>(centre.lon);
    const ArrayXf north = offsets.lat - static_cast<float>(centre.lat);
    Estimate estimate = predicted_;
    estimate.position = positionOf(centre);
    for (double change = 1; change > 0.01;) {
        const auto [a, c] = estimate.variance;
        const double b = estimate.covariance;
        const double determinant = a * c - b * b;
        const ArrayXf squares = static_cast<float>(c / determinant) * east.square() +
                                static_cast<float>(a / determinant) * north.square() -
                                static_cast<float>(2 * b / determinant) * east * north;
        ArrayXf shares = weights / (static_cast<float>(studentFreedom) + squares);
        shares /= shares.sum();
        const double least = blur + 1e-3 * sum(predicted_.variance);
        estimate.variance = {(shares * east.square()).sum() + least, (shares * north.square()).sum() + least};
        estimate.covariance = (shares * east * north).sum();
        change = std::abs(sum(estimate.variance) / (a + c) - 1);
    }
    return estimate;
}

Estimate Posterior::mean() const {
    const ArrayXf shares = weights / weights.sum();
    return about({(shares * offsets.lon).sum(), (shares * offsets.lat).sum()});
}

Estimate Posterior::summary() const {
    if (!(weights.sum() > 0))
        return predicted_;
    const auto centreWith = [&](const ArrayXf& shares) {
        return 1.0 / shares.sum() * Kilometres{(shares * offsets.lon).sum(), (shares * offsets.lat).sum()};
    };
    // The place goes to the land that most probably has it, and not to an island between two likely shores.
    std::map<const Ring*, float> byRing;
    for (Eigen::Index k = 0; k < weights.size(); ++k)
        byRing[rings[k]] += weights[k];
    const Ring* likeliest = rings.front();
    for (const Ring* ring : rings)
        likeliest = byRing[ring] > byRing[likeliest] ? ring : likeliest;
    ArrayXf own = weights;
    for (Eigen::Index k = 0; k < own.size() && terrain_.kind != PlaceKind::Island; ++k)
        own[k] = rings[k] == likeliest ? own[k] : 0;
    // Weiszfeld's iteration. Distances are rounded off at half a standard deviation, so that the median is
    // unique.
    const double sigma = sigmaOf(predicted_);
    const auto rounding = static_cast<float>(square(std::max(cellKm_, sigma / 2)));
    Kilometres centre = centreWith(own);
    for (double moved = INFINITY; moved > 1e-3 * std::sqrt(rounding);) {
        const Kilometres next = centreWith(own / (squaredDistancesFrom(centre) + rounding).sqrt());
        moved = lengthOf(next - centre);
        centre = next;
    }
    // Between two shores, it goes to the nearer of those that are likely.
    if (terrain_.onShore())
        centre = centreWith(
            own / (1 + squaredDistancesFrom(centre) / static_cast<float>(square(cellKm_))).square().square() *
            1e9F);

    const ModernPoint position = positionOf(centre);
    const int found = shore_->land().massAt(position);
    // Small islands are pooled, so their ring does not tell which it is.
    const int mass = likeliest != nullptr && terrain_.mass < 0 && terrain_.kind != PlaceKind::Island &&
                             shore_->land().masses()[likeliest->mass].squareKm >= smallIslandSquareKm
                         ? likeliest->mass
                         : terrain_.mass;
    if (terrain_.onShore() || found < 0 || (mass >= 0 && found != mass))
        if (const ShorePoint* point =
                shore_->nearest(position, mass < 0 ? farthestSigmas * sigma : earthRadiusKm, mass)) {
            // A position on the right land may stay within a cell of the shore.
            const Kilometres step = stepKm(position, point->position, rates_);
            const double slack = Shore::cellKm(0) / (found == point->mass ? 1 : 4);
            centre = centre + std::max(0.0, 1 - slack / (lengthOf(step) + 1e-9)) * step;
        }
    return about(centre);
}

} // namespace ptolemy
