#include "core/coast/islands.h"

#include "core/base/assignment.h"
#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/coast/shore.h"
#include "core/geo/neighbours.h"
#include "core/prediction/error_model.h"

#include <map>
#include <utility>

namespace ptolemy {
namespace {

/// Fewer coastal places show no outline, and no island of the Geography has nearly as many as the second
/// number.
constexpr std::size_t fewestOnARing = 8;
constexpr std::size_t mostOnARing = 400;
/// One for each quarter.
constexpr std::size_t fewestOfAnOutline = 4;
/// The odds that a province with a closed coast is an island, if one of its size lies where it is predicted.
constexpr double islandOdds = 1000;
/// One place that speaks for or against an island may be wrong, so it changes the odds by no more than this.
constexpr double witnessOdds = 10;

/// Whether the shortest round trip through the points has no large gap and encloses an area. Ptolemy often
/// lists the sides of an island in different directions, so the order of the text cannot show that.
bool formsRing(std::vector<Vector3> ring) {
    // An island's longest step is a small part of its outline, and even Britain's outline encloses a sixth of
    // what a circle of that length does. A trip out and back along an open coast encloses less.
    constexpr double widestGap = 0.15;
    constexpr double leastRoundness = 0.15;
    const std::size_t count = ring.size();
    // Croes's method (1958, Oper. Res. 6, 791–812) reverses a part of the trip for as long as that shortens
    // it.
    for (bool shortened = true; std::exchange(shortened, false);)
        for (std::size_t a = 0; a + 2 < count; ++a)
            for (std::size_t b = a + 2; b < count; ++b)
                if (const Vector3& after = ring[(b + 1) % count];
                    chordKm(ring[a], ring[b]) + chordKm(ring[a + 1], after) + 1 <
                    chordKm(ring[a], ring[a + 1]) + chordKm(ring[b], after)) {
                    std::reverse(ring.begin() + static_cast<std::ptrdiff_t>(a + 1),
                                 ring.begin() + static_cast<std::ptrdiff_t>(b + 1));
                    shortened = true;
                }
    double outline = 0;
    double longest = 0;
    Vector3 area{};
    for (std::size_t k = 0; k < count; ++k) {
        const Vector3& a = ring[k];
        const Vector3& b = ring[(k + 1) % count];
        outline += chordKm(a, b);
        longest = std::max(longest, chordKm(a, b));
        for (std::size_t i = 0; i < 3; ++i)
            area[i] += (a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]) / 2;
    }
    const double squareKm = square(earthRadiusKm) * std::hypot(area[0], area[1], area[2]);
    return longest < widestGap * outline &&
           4 * std::numbers::pi * squareKm > leastRoundness * square(outline);
}

/// How many of a province's inland places have a place of another province nearer than their own coast. A
/// peninsula has some along its border.
int borderPlaces(const OrderedPlaces& places, const Kinds& kinds, const NeighbourIndex& all,
                 const IslandProvince& province) {
    constexpr std::size_t searched = 12;
    int count = 0;
    for (const std::size_t i : province.places)
        for (const Neighbour& n : all.nearest(places[i].preferred(), searched)) {
            const bool own = places[n.index].province == places[i].province;
            if (own ? settingOf(kinds.of(n.index)) == Setting::Coast
                    : kinds.of(n.index) != PlaceKind::Island) {
                count += own || settingOf(kinds.of(i)) == Setting::Coast ? 0 : 1;
                break;
            }
        }
    return count;
}

std::vector<Claim> claimsOf(const IslandProvince& province, double odds, const Land& land,
                            const std::map<std::size_t, int>& knownMasses, const PlaceLocator& locate) {
    // Ptolemy's islands are about a third too large or too small, and Taprobane several times.
    constexpr double sizeSigma = 0.3;
    std::vector<ModernPoint> outline;
    std::vector<double> variances;
    for (const std::size_t i : province.coast) {
        const Estimate estimate = locate(i);
        outline.push_back(estimate.position);
        variances.push_back(sum(estimate.variance) / 2);
    }
    const Extent predicted(outline);
    const double variance = mean(variances) + square(sizeSigma * predicted.diagonalKm() / 2);
    std::vector<Claim> claims;
    for (std::size_t m = 0; m < land.masses().size(); ++m) {
        const Extent island(land.masses()[m]);
        double sizeMiss = std::log(island.diagonalKm() / predicted.diagonalKm()) / sizeSigma;
        // A few points need not span their island.
        sizeMiss = outline.size() < fewestOfAnOutline ? std::min(0.0, sizeMiss) : sizeMiss;
        double own = odds * studentDensity(square(arcKm(island.centre, predicted.centre)) / variance) *
                     std::sqrt(studentDensity(square(sizeMiss)));
        if (land.masses()[m].squareKm > largestIslandSquareKm || !(own > 1 / islandOdds))
            continue;
        int votes = 0;
        for (const std::size_t i : province.places)
            if (const auto known = knownMasses.find(i); known != knownMasses.end() && known->second >= 0)
                votes += known->second == static_cast<int>(m) ? 1 : -1;
        claims.push_back({m, own * std::pow(witnessOdds, std::clamp(votes, -8, 8))});
    }
    return claims;
}

/// The largest land mass whose middle lies within the box; −1 for none.
int islandWithin(const Box& box, const Land& land) {
    int largest = -1;
    for (int m = 0; m < std::ssize(land.masses()); ++m)
        if (const ModernPoint middle = Extent(land.masses()[m]).centre;
            box.nearestTo(middle) == middle &&
            (largest < 0 || land.masses()[m].squareKm > land.masses()[largest].squareKm))
            largest = m;
    return largest;
}

} // namespace

Catalogue withLandMasses(const OrderedPlaces& places, const Land& land) {
    Catalogue catalogue(places.rows().begin(), places.rows().end());
    for (Place& place : catalogue)
        for (Candidate& candidate : place.candidates)
            if (const int mass = land.massNear(candidate.position);
                mass >= 0 && land.masses()[mass].squareKm >= smallIslandSquareKm)
                candidate.landMass = mass;
    return catalogue;
}

Extent::Extent(const std::vector<ModernPoint>& points) {
    // A single cell of the land's grid has about this size.
    constexpr double cell = 0.04;
    const Box box = boxAround(points);
    centre = box.centre();
    size = {std::max(cell, box.northEast.lon - box.southWest.lon),
            std::max(cell, box.northEast.lat - box.southWest.lat)};
}

ModernPoint Extent::mapped(ModernPoint point, const Extent& other) const {
    return asModern(plain(centre) + shortest(other.centre - centre) + other.size / size * (point - centre));
}

double Extent::diagonalKm() const {
    return lengthOf(inKm(size, kmPerDegreeAt(normalised(centre).lat)));
}

std::map<std::size_t, IslandPoint> findIslandPoints(const OrderedPlaces& places, const Land& land,
                                                    const std::vector<KnownSite>& sites,
                                                    const PlaceLocator& locate) {
    std::map<std::pair<std::string_view, std::string_view>, std::vector<std::size_t>> islands;
    for (const std::size_t i : places.order())
        if (!places[i].island.empty())
            islands[{places[i].province, places[i].island}].push_back(i);
    std::map<std::size_t, IslandPoint> points;
    for (const auto& [name, members] : islands) {
        std::optional<int> known;
        for (const std::size_t i : members)
            known = places[i].box ? islandWithin(*places[i].box, land) : known;
        for (const KnownSite& site : sites)
            known = std::ranges::count(members, site.place) > 0 ? land.massNear(site.position) : known;
        // The text leaves no doubt that it is an island.
        const std::vector<Claim> claims =
            known ? std::vector<Claim>() : claimsOf({members, members}, square(islandOdds), land, {}, locate);
        const int mass = claims.empty()
                             ? known.value_or(-1)
                             : static_cast<int>(std::ranges::max_element(claims, {}, &Claim::odds)->site);
        if (members.size() < 2 || mass < 0 || land.masses()[mass].squareKm > largestIslandSquareKm)
            continue;
        const std::vector<ModernPoint> outline =
            eachOf(members, [&](std::size_t i) { return asModern(plain(places[i].preferred())); });
        for (std::size_t k = 0; k < members.size(); ++k) {
            IslandPoint& point = points[members[k]] = {mass, std::nullopt, known.has_value()};
            if (members.size() >= fewestOfAnOutline)
                point.position = Extent(outline).mapped(outline[k], Extent(land.masses()[mass]));
        }
    }
    return points;
}

std::vector<IslandProvince> findIslandProvinces(const OrderedPlaces& places, const Kinds& kinds,
                                                const Land& land, const std::vector<KnownSite>& sites,
                                                const PlaceLocator& locate) {
    std::map<std::string_view, IslandProvince> provinces;
    for (const std::size_t i : places.order())
        if (kinds.of(i) != PlaceKind::Island) {
            IslandProvince& province = provinces[places[i].province];
            province.places.push_back(i);
            if (settingOf(kinds.of(i)) == Setting::Coast)
                province.coast.push_back(i);
        }
    const NeighbourIndex all(pointsOf(places.rows(), &Place::preferred));
    std::map<std::size_t, int> knownMasses;
    for (const KnownSite& site : sites)
        knownMasses[site.place] = land.massNear(site.position);

    std::vector<IslandProvince> closed;
    std::vector<std::vector<Claim>> claims;
    for (const auto& [name, province] : provinces) {
        if (province.coast.size() < fewestOnARing || province.coast.size() > mostOnARing)
            continue;
        const double odds = islandOdds / std::pow(witnessOdds, borderPlaces(places, kinds, all, province));
        if (odds > 1 && formsRing(eachOf(province.coast, [&](std::size_t i) { return all.vector(i); }))) {
            closed.push_back(province);
            claims.push_back(claimsOf(province, odds, land, knownMasses, locate));
        }
    }
    weighJointly(claims, land.masses().size());
    std::vector<IslandProvince> islands;
    for (std::size_t p = 0; p < closed.size(); ++p)
        for (const Claim& claim : claims[p])
            if (claim.probability > 0.5) {
                closed[p].mass = static_cast<int>(claim.site);
                islands.push_back(closed[p]);
            }
    return islands;
}

} // namespace ptolemy
