#include "core/identification/site_position.h"

#include "core/base/statistics.h"
#include "core/coast/shore.h"
#include "core/geo/ellipse.h"

namespace ptolemy {
namespace {

using Basis = Proposal::Basis;

/// A position that may be further off is no control point.
constexpr double roughestKm = 10;
/// The coastline is drawn to about this.
constexpr int shoreKm = 5;
/// A mouth has a position if it lies that near to one outlet twice as likely as not.
constexpr double leastShare = 2.0 / 3;

/// A point at which a river may reach the sea.
struct Outlet {
    ModernPoint position;
    double weight = 0;
};

/// The first coast in each direction from a point of a river. Nothing is known of the river's length, so the
/// chance that it is at least so long falls with the way, out to four times the shortest. A point in the open
/// sea shows nothing.
std::vector<Outlet> outletsFrom(ModernPoint point, const Land& land) {
    constexpr int directions = 48;
    constexpr double leastStepKm = 2;
    const int inlandKm = land.at(point).inlandKm;
    if (inlandKm < -offShoreKm)
        return {};
    if (inlandKm <= shoreKm)
        return {{point, 1}};
    const Pair rates = kmPerDegreeAt(point.lat);
    std::vector<Outlet> outlets;
    for (const Pair step : Ellipse{1, 1}.outline(inlandKm < Land::farthestKm ? directions : 0))
        for (double km = inlandKm - leastStepKm; km < 4 * inlandKm;) {
            const ModernPoint on = asModern(plain(point) + km * step / rates);
            const int left = land.at(on).inlandKm;
            if (left < shoreKm - 1) {
                outlets.push_back({on, std::pow(inlandKm / km, 2) / directions});
                break;
            }
            km += std::max(leastStepKm, left / 2.0);
        }
    return outlets;
}

/// A river touches each side of its bounding box, and it does so on land. So the less land a side has, the
/// likelier the river ends where that side meets the sea.
std::vector<Outlet> outletsOn(const Box& box, const Land& land) {
    constexpr double stepKm = 2;
    const std::array corners = {box.southWest, ModernPoint{box.northEast.lon, box.southWest.lat},
                                box.northEast, ModernPoint{box.southWest.lon, box.northEast.lat}};
    std::vector<Outlet> outlets;
    for (std::size_t side = 0; side < corners.size(); ++side) {
        const ModernPoint from = corners[side];
        const ModernPoint to = corners[(side + 1) % corners.size()];
        const int steps = 1 + static_cast<int>(arcKm(from, to) / stepKm);
        const std::size_t first = outlets.size();
        int ashore = 0;
        for (int step = 0; step <= steps; ++step) {
            const ModernPoint point = asModern(plain(from) + (1.0 * step / steps) * (to - from));
            const int inlandKm = land.at(point).inlandKm;
            ashore += inlandKm >= -shoreKm ? 1 : 0;
            if (inlandKm >= -shoreKm && inlandKm <= offShoreKm)
                outlets.push_back({point, std::exp(-square(1.0 * inlandKm / shoreKm) / 2)});
        }
        for (std::size_t o = first; o < outlets.size(); ++o)
            outlets[o].weight /= ashore;
    }
    return outlets;
}

/// Those ahead of the end of a river's line, which goes on as it came. None if the end is only a gap in the
/// line.
std::vector<Outlet> outletsBeyond(ModernPoint end, const Entry& river, const Land& land) {
    const Pair rates = kmPerDegreeAt(end.lat);
    const auto armTo = [&](ModernPoint point) { return inKm(shortest(point - end), rates); };
    Kilometres heading;
    for (const ModernPoint point : river.shape)
        if (lengthOf(armTo(point)) <= roughestKm)
            heading = heading - armTo(point);
    const auto cosineTo = [&](ModernPoint point) {
        return sum(plain(heading) * plain(armTo(point))) /
               (lengthOf(heading) * lengthOf(armTo(point)) + negligible);
    };
    constexpr double straightAhead = 0.7;
    if (std::ranges::any_of(river.ends, [&](ModernPoint other) {
            return lengthOf(armTo(other)) <= usualExtentKm && cosineTo(other) >= straightAhead;
        }))
        return {};
    std::vector<Outlet> outlets = outletsFrom(end, land);
    for (Outlet& outlet : outlets)
        outlet.weight *= std::exp(2 * cosineTo(outlet.position));
    return outlets;
}

/// From the ends of the river's course, or else from its line, its box or its point.
std::vector<Outlet> outletsOf(const Entry& river, const Land& land) {
    std::vector<Outlet> outlets;
    for (const ModernPoint end : river.ends)
        for (const Outlet& outlet : outletsBeyond(end, river, land))
            outlets.push_back(outlet);
    if (river.ends.empty() && !river.box)
        for (const ModernPoint vertex : river.shape)
            if (std::abs(land.at(vertex).inlandKm) <= shoreKm)
                outlets.push_back({vertex, 1});
    if (!outlets.empty() || river.roughKm > roughestKm)
        return outlets;
    return river.box ? outletsOn(*river.box, land) : outletsFrom(river.position, land);
}

/// In an estuary, which is an inlet with land on nearly all sides, a river's line ends far from the sea. This
/// is where that inlet opens: the first point along the shore at which this is nearly straight.
std::optional<ModernPoint> endOfEstuary(ModernPoint outlet, const Land& land) {
    constexpr int open = 60;
    constexpr double longestKm = 120;
    if (const Land::Terrain around = land.at(outlet); around.nearLand <= 80 && around.farLand <= 75)
        return std::nullopt;
    const Chainage from = land.shore().chainageNear(outlet);
    // The grid may lack the estuary's own shore.
    const auto wayTo = [&](const ShorePoint& own) {
        return own.chainage.ring == from.ring && from.ring != nullptr
                   ? std::pair(0, std::abs(std::remainder(1.0 * own.chainage.km() - from.km(),
                                                          from.ring->km.back())))
                   : std::pair(1, arcKm(outlet, own.position));
    };
    const ShorePoint* nearest = nullptr;
    for (const ShorePoint* own : land.shore().within(outlet, longestKm, 0))
        if (const Land::Terrain around = land.at(own->position);
            std::max(around.nearLand, around.farLand) <= open &&
            (nearest == nullptr || wayTo(*own) < wayTo(*nearest)))
            nearest = own;
    return nearest != nullptr ? std::optional(nearest->position) : std::nullopt;
}

/// The outlet around which most of the likelihood lies, given the prediction; or a box around the likely
/// ones.
std::optional<SitePosition> mouthOf(const Entry& river, const Estimate& predicted, const Land& land) {
    std::vector<Outlet> outlets = outletsOf(river, land);
    if (outlets.empty())
        return std::nullopt;
    const auto lighter = [](const Outlet& a, const Outlet& b) { return a.weight < b.weight; };
    const ModernPoint unaided = std::max_element(outlets.begin(), outlets.end(), lighter)->position;
    double total = 0;
    for (Outlet& outlet : outlets) {
        outlet.weight *=
            std::pow(1 + squaredMiss(predicted, outlet.position), fitted::matchWeights[Clue::Miss]);
        total += outlet.weight;
    }
    const Pair rates = kmPerDegreeAt(unaided.lat);
    Outlet best;
    std::vector<ModernPoint> likely;
    for (const Outlet& outlet : outlets) {
        double share = 0;
        for (const Outlet& other : outlets)
            share += sum(squared(inKm(other.position - outlet.position, rates))) <= square(roughestKm)
                         ? other.weight
                         : 0;
        share /= total;
        best = share > best.weight ? Outlet{outlet.position, share} : best;
        if (share >= 0.05)
            likely.push_back(outlet.position);
    }
    Pair towardsMean;
    for (const Outlet& outlet : outlets)
        if (lengthOf(inKm(outlet.position - best.position, rates)) <= roughestKm)
            towardsMean =
                towardsMean + outlet.weight / total / best.weight * (outlet.position - best.position);
    best.position = asModern(plain(best.position) + towardsMean);
    likely.push_back(best.position);
    Box box = boxAround(likely).grown(roughestKm);
    // The mouth may lie anywhere in an estuary. A gazetteer's own line ends where its editors put that.
    const std::optional<ModernPoint> sea =
        river.ends.empty() || river.modernCourse ? endOfEstuary(best.position, land) : std::nullopt;
    if (sea) {
        likely.push_back(*sea);
        box = boxAround(likely).grown(shoreKm);
    }
    const double sigmaKm = std::sqrt(sum(box.variance()) / 2);
    if (best.weight >= leastShare && !sea)
        return SitePosition{best.position, Basis::Shore, sigmaKm, best.weight, unaided};
    return SitePosition{best.position, Basis::Unplaced, sigmaKm, 1, unaided, box};
}

/// The bounds of an island that the gazetteer has as a point; of that point, if the coastline lacks the
/// island.
Box islandAt(const Entry& site, const Land& land) {
    constexpr double largestSquareKm = 3e4;
    const int mass = land.massNear(site.position);
    if (mass >= 0 && land.masses()[mass].squareKm < largestSquareKm)
        return {land.masses()[mass].southWest, land.masses()[mass].northEast};
    return Box{site.position, site.position}.grown(mass >= 0 ? usualExtentKm : 0);
}

Box boundsOf(const Entry& site) {
    if (site.modernCourse)
        return boxAround(site.shape);
    return site.box.value_or(Box{site.position, site.position}.grown(site.roughKm));
}

/// Whether the site's point says little of where the place is. A village of a lake's or a mountain's name
/// says as little as a river does of its town, or the middle of a range of its end. A cape that lies inland
/// is the middle of a peninsula, and Ptolemy's gulf is a point of its shore.
bool isElsewhere(const Expectation& place, const Namesake& namesake, const Entry& site) {
    const int inlandKm =
        place.land != nullptr && site.roughKm <= sameSiteKm ? place.land->at(site.position).inlandKm : 0;
    return namesake.kindMatch == KindMatch::Beside || place.kinds.has(PlaceKind::Range) ||
           (namesake.kindMatch == KindMatch::Other &&
            place.kinds.shares({PlaceKind::Lake, PlaceKind::Mountain})) ||
           (namesake.isCape && inlandKm > offShoreKm) ||
           (place.kinds.has(PlaceKind::Gulf) && inlandKm < -offShoreKm);
}

} // namespace

std::vector<ModernPoint> mouthsOf(const Entry& river, const Land& land) {
    std::vector<ModernPoint> mouths;
    // An end that lies much farther inland than another is a fork or a headwater.
    int leastKm = Land::farthestKm;
    for (const ModernPoint end : river.ends)
        leastKm = std::min<int>(leastKm, land.at(end).inlandKm);
    for (const ModernPoint end : river.ends)
        if (const std::vector<Outlet> outlets = outletsBeyond(end, river, land);
            !outlets.empty() && land.at(end).inlandKm <= leastKm + 3 * shoreKm) {
            const ModernPoint own = std::ranges::max_element(outlets, {}, &Outlet::weight)->position;
            if (std::ranges::none_of(mouths,
                                     [&](ModernPoint other) { return arcKm(own, other) <= roughestKm; }))
                mouths.push_back(own);
        }
    return mouths;
}

SitePosition positionOnSite(const Expectation& expected, const Namesake& namesake, const Entry& site) {
    const auto& [place, estimate, land, terrain, spanKm] = expected;
    const KindMatch kindMatch =
        isElsewhere(expected, namesake, site) ? KindMatch::Beside : namesake.kindMatch;
    const bool rough = site.roughKm > roughestKm;
    const bool mouth = place.has(PlaceKind::Mouth);
    // A mouth that is named after a town lies on the shore beside it.
    const bool besideTown = mouth && kindMatch == KindMatch::Akin && land != nullptr && !rough &&
                            land->at(site.position).inlandKm > shoreKm;
    if (land != nullptr && mouth && (kindMatch == KindMatch::Part || besideTown))
        if (const std::optional<SitePosition> found = mouthOf(site, estimate, *land))
            return *found;
    const bool ofIsland = kindMatch == KindMatch::Part && !mouth && !place.has(PlaceKind::River);
    Box box = ofIsland && !site.box && !rough && land != nullptr ? islandAt(site, *land) : boundsOf(site);
    // A small island stands for its town and its cape.
    if (ofIsland && !rough && land != nullptr && lengthOf(box.reach()) <= 2 * roughestKm)
        return {site.position, Basis::Site, 0, std::min(1.0, square(roughestKm) / sum(box.variance()) / 1.5)};
    if (!besideTown && kindMatch != KindMatch::Part && kindMatch != KindMatch::Beside)
        return {site.position,
                rough ? Basis::Rough : Basis::Site,
                site.roughKm,
                1,
                {},
                rough ? std::optional(box) : std::nullopt};
    // A river runs on beyond its grid cell, and far beyond its point. A range is as long as Ptolemy has it,
    // and has the site in its middle.
    constexpr double farKm = 4 * Land::farthestKm;
    if (place.has(PlaceKind::Range))
        box = box.grown(std::max(farKm, spanKm / 2));
    else if (!ofIsland || land == nullptr)
        box = box.grown(!site.shape.empty() ? shoreKm : rough ? usualExtentKm : farKm);
    const ModernPoint predicted = normalised(estimate.position);
    const auto nearest =
        std::ranges::min_element(site.shape, {}, [at = unitVector(predicted)](ModernPoint own) {
            return chordKm(unitVector(own), at);
        });
    const bool shaped = nearest != site.shape.end();
    return {shaped ? *nearest : site.position,
            Basis::Unplaced,
            std::hypot(site.roughKm, shaped ? 0 : usualExtentKm),
            1,
            {},
            box};
}

SitePosition positionOnRiver(PlaceKind part, const Entry& river, const Estimate& estimate, const Land* land) {
    return positionOnSite({{PlaceKind::River, part}, estimate, land}, {.kindMatch = KindMatch::Part}, river);
}

} // namespace ptolemy
