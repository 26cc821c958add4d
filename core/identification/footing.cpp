#include "core/identification/footing.h"

#include "core/geo/sphere.h"

namespace ptolemy {
namespace {

using Footing = Proposal::Footing;

/// A position that may be further off is no control point.
constexpr double roughestKm = 10;
/// The usual distance of a gazetteer's point from the mouth of its river, or from a cape of its island.
constexpr double usualExtentKm = 30;
/// The coastline is drawn to about this.
constexpr int shoreKm = 5;
/// From further inland, the nearest coast was more often wrong than right in the provinces tuned on.
constexpr int reachKm = 20;

template <class Cost>
ModernPoint cheapest(const std::vector<ModernPoint>& points, Cost cost) {
    return *std::min_element(points.begin(), points.end(),
                             [&](ModernPoint a, ModernPoint b) { return cost(a) < cost(b); });
}

/// The nearest point of the coast, for one that lies `km` inland.
ModernPoint coastBeside(ModernPoint point, int km, const Land& land) {
    constexpr int directions = 24;
    std::vector<ModernPoint> ring;
    for (const Pair step : Ellipse{1.0 * km, 1.0 * km}.outline(directions))
        ring.push_back(asModern(plain(point) + step / kmPerDegreeAt(point.lat)));
    // Several directions reach the same cells of the coast, and the middle one is the nearest.
    const int lowest = land.at(cheapest(ring, [&](ModernPoint on) { return land.at(on).inlandKm; })).inlandKm;
    std::erase_if(ring, [&](ModernPoint on) { return land.at(on).inlandKm > lowest; });
    return cheapest(ring, [&](ModernPoint on) {
        double total = 0;
        for (const ModernPoint other : ring)
            total += arcDegrees(on, other);
        return total;
    });
}

/// Of the vertices on the coast, the one nearest to the prediction.
std::optional<ModernPoint> shoreOf(const Entry& site, ModernPoint predicted, const Land& land) {
    std::vector<ModernPoint> shore;
    std::copy_if(site.shape.begin(), site.shape.end(), std::back_inserter(shore),
                 [&](ModernPoint vertex) { return std::abs(land.at(vertex).inlandKm) <= shoreKm; });
    if (shore.empty())
        return std::nullopt;
    return cheapest(shore, [&](ModernPoint vertex) { return arcDegrees(vertex, predicted); });
}

/// The share of a shore's vertices that lie near one of them. It is small around a large island.
double shareNear(const Entry& site, ModernPoint point, const Land& land) {
    double near = 0;
    double all = 0;
    for (const ModernPoint vertex : site.shape)
        if (std::abs(land.at(vertex).inlandKm) <= shoreKm) {
            ++all;
            near += arcDegrees(vertex, point) * kmPerDegree <= roughestKm ? 1 : 0;
        }
    return near / all;
}

} // namespace

Foothold footholdOf(FeatureSet place, Kinship kinship, const Entry& site, ModernPoint predicted,
                    const Land* land) {
    const bool mouth = place.has(Feature::Mouth);
    if (kinship == Kinship::Part && land != nullptr && (mouth || !place.has(Feature::River))) {
        const std::optional<ModernPoint> shore = shoreOf(site, predicted, *land);
        if (const double accuracy = shore ? shareNear(site, *shore, *land) : 0; shore && accuracy > 0.5)
            return {*shore, Footing::Shore, 0, accuracy};
        if (const int km = land->at(site.position).inlandKm;
            mouth && site.roughKm <= roughestKm && km <= reachKm)
            return km <= shoreKm ? Foothold{site.position}
                                 : Foothold{coastBeside(site.position, km, *land), Footing::Shore, 0,
                                            1 - square(1.0 * km / reachKm) / 2};
    }
    if (kinship == Kinship::Part || kinship == Kinship::Beside) {
        const bool shaped = !site.shape.empty();
        return {shaped
                    ? cheapest(site.shape, [&](ModernPoint vertex) { return arcDegrees(vertex, predicted); })
                    : site.position,
                Footing::Unplaced, std::hypot(site.roughKm, shaped ? 0 : usualExtentKm)};
    }
    return {site.position, site.roughKm > roughestKm ? Footing::Rough : Footing::Site, site.roughKm};
}

} // namespace ptolemy
