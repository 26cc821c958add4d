#include "core/identification/footing.h"

#include "core/geo/sphere.h"
#include "core/identification/forecast.h"

namespace ptolemy {
namespace {

using Footing = Proposal::Footing;

/// A position that may be further off is no control point.
constexpr double roughestKm = 10;
/// The coastline is drawn to about this.
constexpr int shoreKm = 5;
/// A course ends where its estuary or lagoon begins, which the coastline may not show.
constexpr int estuaryKm = 15;
// Tuned on half of the provinces.
/// An outlet's likelihood falls with this power of its distance from the river's point, up to so many times
/// the least,
constexpr double outletPower = 8;
constexpr double farthestOutlet = 2.5;
/// and with this power of 1 + its squared miss of the prediction.
constexpr double predictionPower = 1.5;
/// A mouth is placed if this share of the likelihood lies around one outlet.
constexpr double leastShare = 0.7;
/// Rivers bend, so this much of the accuracy goes for each kilometre inland.
constexpr double lossPerKm = 0.006;
/// Farther from the prediction, a river is no match anyway.
constexpr double farthestDegrees = 4;
/// An island with no more land than this percentage within 15 km of its point is so often the site of its
/// town.
constexpr int smallIsland = 35;
constexpr double smallIslandAccuracy = 0.8;

template <class Cost>
ModernPoint cheapest(const std::vector<ModernPoint>& points, Cost cost) {
    return *std::min_element(points.begin(), points.end(),
                             [&](ModernPoint a, ModernPoint b) { return cost(a) < cost(b); });
}

struct Outlet {
    ModernPoint position;
    double weight = 0;
};

/// Where a river may reach the sea from a point `inlandKm` from it: the first coast in each direction, the
/// nearer the likelier.
std::vector<Outlet> outletsFrom(ModernPoint point, int inlandKm, const Land& land) {
    constexpr int directions = 48;
    constexpr double leastStepKm = 2;
    const Pair rates = kmPerDegreeAt(point.lat);
    std::vector<Outlet> outlets;
    for (const Pair step : Ellipse{1, 1}.outline(directions))
        for (double km = inlandKm - leastStepKm; km < farthestOutlet * inlandKm;) {
            const ModernPoint on = asModern(plain(point) + km * step / rates);
            const int left = land.at(on).inlandKm;
            if (left < shoreKm - 1) {
                outlets.push_back({on, std::pow(inlandKm / km, outletPower)});
                break;
            }
            km += std::max(leastStepKm, left / 2.0);
        }
    return outlets;
}

/// The outlet around which most of the likelihood lies, given the prediction, and that share of it.
Outlet likeliest(std::vector<Outlet> outlets, const Estimate& predicted) {
    double total = 0;
    for (Outlet& outlet : outlets) {
        outlet.weight *= std::pow(1 + squaredMiss(predicted, outlet.position), -predictionPower);
        total += outlet.weight;
    }
    const Pair rates = kmPerDegreeAt(normalised(predicted.position).lat);
    Outlet best;
    for (const Outlet& outlet : outlets) {
        double share = 0;
        for (const Outlet& other : outlets) {
            const double apart =
                sum(squared(inKm(other.position - outlet.position, rates))) / square(roughestKm + 1);
            share += other.weight / total / (1 + square(square(apart)));
        }
        best = share > best.weight ? Outlet{outlet.position, share} : best;
    }
    return best;
}

ModernPoint heaviest(const std::vector<Outlet>& outlets) {
    return std::max_element(outlets.begin(), outlets.end(),
                            [](const Outlet& a, const Outlet& b) { return a.weight < b.weight; })
        ->position;
}

/// The mouth of a river of which one point is known, if the coast and the prediction leave little choice.
std::optional<Foothold> mouthOf(ModernPoint point, int inlandKm, const Estimate& predicted,
                                const Land& land) {
    const std::vector<Outlet> outlets = outletsFrom(point, inlandKm, land);
    const Outlet best = likeliest(outlets, predicted);
    if (best.weight < leastShare)
        return std::nullopt;
    constexpr double sideways = 0.3; // of the way to the coast
    return Foothold{best.position, Footing::Shore, sideways * inlandKm,
                    best.weight * (1 - lossPerKm * inlandKm), heaviest(outlets)};
}

/// A river touches each side of its bounding box, and it does so on land. So the less land a side has, the
/// likelier the river ends where that side meets the sea.
std::optional<Foothold> mouthOnBox(const Box& box, const Estimate& predicted, const Land& land) {
    constexpr double stepKm = 2;
    const std::array corners = {box.southWest, ModernPoint{box.northEast.lon, box.southWest.lat},
                                box.northEast, ModernPoint{box.southWest.lon, box.northEast.lat}};
    std::vector<Outlet> outlets;
    for (std::size_t side = 0; side < corners.size(); ++side) {
        const ModernPoint from = corners[side];
        const ModernPoint to = corners[(side + 1) % corners.size()];
        const int steps = 1 + static_cast<int>(arcDegrees(from, to) * kmPerDegree / stepKm);
        const std::size_t first = outlets.size();
        int ashore = 0;
        for (int step = 0; step <= steps; ++step) {
            const ModernPoint point = asModern(plain(from) + (1.0 * step / steps) * (to - from));
            const int inlandKm = land.at(point).inlandKm;
            ashore += inlandKm >= -shoreKm ? 1 : 0;
            if (inlandKm >= -shoreKm && inlandKm <= estuaryKm)
                outlets.push_back({point, std::exp(-square(1.0 * inlandKm / shoreKm) / 2)});
        }
        for (std::size_t o = first; o < outlets.size(); ++o)
            outlets[o].weight /= ashore;
    }
    const Outlet best = likeliest(outlets, predicted);
    if (best.weight < leastShare)
        return std::nullopt;
    return Foothold{best.position, Footing::Shore, 0, best.weight, heaviest(outlets)};
}

/// For a part of a river or island that the gazetteer has as a precise point.
std::optional<Foothold> besidePoint(bool mouth, ModernPoint point, const Estimate& predicted,
                                    const Land& land) {
    const Land::Terrain terrain = land.at(point);
    if (terrain.inlandKm <= shoreKm && (mouth || terrain.nearLand <= smallIsland))
        return Foothold{point, Footing::Site, 0, mouth ? 1 : smallIslandAccuracy};
    if (mouth && terrain.inlandKm < Land::farthestKm &&
        arcDegrees(point, predicted.position) < farthestDegrees)
        return mouthOf(point, terrain.inlandKm, predicted, land);
    return std::nullopt;
}

/// The end of a river's course that is its mouth: one by the sea, and of several the nearest to the
/// prediction. A course that stops short of the sea is carried on as from a point.
std::optional<Foothold> endOfCourse(const Entry& river, const Estimate& predicted, const Land& land) {
    const auto inland = [&](ModernPoint end) { return std::max(0, static_cast<int>(land.at(end).inlandKm)); };
    const ModernPoint end = cheapest(river.ends, [&](ModernPoint at) {
        return square(1.0 * inland(at) / shoreKm) + predictionPower * std::log1p(squaredMiss(predicted, at));
    });
    if (inland(end) <= estuaryKm)
        return Foothold{end, Footing::Shore, 0, 1 - lossPerKm * inland(end)};
    return inland(end) < Land::farthestKm ? mouthOf(end, inland(end), predicted, land) : std::nullopt;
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

Foothold footholdOf(FeatureSet place, Kinship kinship, const Entry& site, const Estimate& estimate,
                    const Land* land) {
    const ModernPoint predicted = normalised(estimate.position);
    const bool mouth = place.has(Feature::Mouth);
    if (mouth && kinship == Kinship::Part && land != nullptr && !site.ends.empty())
        if (const std::optional<Foothold> found = endOfCourse(site, estimate, *land))
            return *found;
    if (mouth && kinship == Kinship::Part && land != nullptr && site.box && site.roughKm == 0)
        if (const std::optional<Foothold> found = mouthOnBox(*site.box, estimate, *land))
            return *found;
    // A mouth that is named after a town lies on the shore beside it, if the town is near the sea.
    if (mouth && kinship == Kinship::Akin && land != nullptr && site.roughKm <= roughestKm)
        if (land->at(site.position).inlandKm > shoreKm)
            return besidePoint(true, site.position, estimate, *land)
                .value_or(Foothold{site.position, Footing::Unplaced, usualExtentKm});
    if (kinship == Kinship::Part && land != nullptr && (mouth || !place.has(Feature::River))) {
        const std::optional<ModernPoint> shore = shoreOf(site, predicted, *land);
        if (const double accuracy = shore ? shareNear(site, *shore, *land) : 0; shore && accuracy > 0.5)
            return {*shore, Footing::Shore, 0, accuracy};
        if (site.roughKm <= roughestKm)
            if (const std::optional<Foothold> found = besidePoint(mouth, site.position, estimate, *land))
                return *found;
    }
    // A village of a lake's name says as little of where the lake is as a river does of its town.
    if (kinship == Kinship::Part || kinship == Kinship::Beside ||
        (kinship == Kinship::Other && place.has(Feature::Lake))) {
        const bool shaped = !site.shape.empty();
        return {shaped
                    ? cheapest(site.shape, [&](ModernPoint vertex) { return arcDegrees(vertex, predicted); })
                    : site.position,
                Footing::Unplaced, std::hypot(site.roughKm, shaped ? 0 : usualExtentKm)};
    }
    return {site.position, site.roughKm > roughestKm ? Footing::Rough : Footing::Site, site.roughKm};
}

} // namespace ptolemy
