// The figures of docs/benchmarks.md on whole runs: how steady they are, and whether places lie where they
// must. Usage: steadiness DATA_FOLDER WORLD_MAP [--floors]. With --floors it tries fewer removals, and leaves
// out the units.

#include "benchmarks/bands.h"
#include "benchmarks/real_data.h"
#include "core/base/parallel.h"
#include "core/geo/neighbours.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// The Geography's island provinces, each with a point of its island.
const std::map<std::string, ModernPoint> islands = {{"albion", {-1.5, 52.5}},  {"corsica", {9.1, 42.2}},
                                                    {"crete", {24.9, 35.2}},   {"cyprus", {33, 34.9}},
                                                    {"hibernia", {-8, 53}},    {"sardinia", {9, 40}},
                                                    {"sicilia", {14.2, 37.5}}, {"taprobane", {80.7, 7.5}}};

/// The share of the lost places that move by more than 5 km and a tenth of their ellipse, among those that
/// count.
double movedShare(const Rectification& before, const Rectification& after,
                  const std::function<bool(ModernPoint)>& counts) {
    std::vector<double> moved;
    for (std::size_t i = 0; i < before.places.size(); ++i)
        if (const PlaceResult& place = before.places[i]; !place.match && counts(place.rectified))
            moved.push_back(distanceKm(place.rectified, after.places[i].rectified) >
                                    std::max(5.0, place.ellipse.major / 10)
                                ? 1
                                : 0);
    return mean(moved);
}

double randFarFrom(const RealData& data, const Rectification& before, const Rectification& after,
                   ModernPoint from, double km) {
    const std::array units = {unitsOf(before), unitsOf(after)};
    std::array<std::vector<int>, 2> labels;
    for (const std::size_t i : data.identified)
        for (std::size_t run = 0; run < 2 && distanceKm(data.truthOf(i), from) > km; ++run)
            labels[run].push_back(units[run][i]);
    return adjustedRand(labels[0], labels[1]);
}

/// Removes each of these identifications in turn, and returns the greatest share of the distant places that
/// moves.
double measureRemovals(const RealData& data, const Rectification& whole,
                       const std::vector<std::size_t>& removed) {
    std::vector<double> shares(removed.size());
    std::vector<double> rands(removed.size());
    parallelFor(removed.size(), [&](std::size_t k) {
        Catalogue rest = data.places;
        rest[removed[k]].candidates.clear();
        const Rectification after = rectified(rest, {.land = data.land});
        const ModernPoint site = data.truthOf(removed[k]);
        shares[k] = movedShare(whole, after, [&](ModernPoint at) { return distanceKm(at, site) > 1000; });
        rands[k] = randFarFrom(data, whole, after, site, 500);
    });
    std::cout << "Of " << removed.size() << " removals, the median moves " << fixed(100 * median(shares), 2)
              << "% of the distant lost places. Over 0.5%:";
    for (std::size_t k = 0; k < removed.size(); ++k)
        if (shares[k] > 0.005)
            std::cout << ' ' << data.places[removed[k]].name << " (" << data.places[removed[k]].province
                      << ") " << fixed(100 * shares[k], 2);
    std::cout << "\nRand index of the units beyond 500 km: mean " << fixed(mean(rands), 3) << ", least "
              << fixed(quantile(rands, 0), 3) << '\n';
    return quantile(shares, 1);
}

/// The identifications with three others within 500 km, or those without.
std::vector<std::size_t> identificationsThatAre(bool lonely, const RealData& data) {
    std::vector<Pair> sites;
    sites.reserve(data.identified.size());
    for (const std::size_t i : data.identified)
        sites.push_back(plain(data.truthOf(i)));
    const NeighbourIndex index(sites);
    std::vector<std::size_t> places;
    for (std::size_t k = 0; k < sites.size(); ++k)
        if ((index.around(k, 3).back().km > 500) == lonely)
            places.push_back(data.identified[k]);
    return places;
}

std::vector<std::size_t> evenSample(const std::vector<std::size_t>& all, std::size_t most) {
    const std::size_t count = std::min(most, all.size());
    std::vector<std::size_t> sample(count);
    for (std::size_t k = 0; k < count; ++k)
        sample[k] = all[(2 * k + 1) * all.size() / (2 * count)];
    return sample;
}

void measureEdits(const RealData& data, const Rectification& whole, std::size_t trials, Floors& floors) {
    Catalogue rounded = data.places;
    for (Place& place : rounded)
        for (const Axis axis : axes)
            place.readings[0].position[axis] = std::round(1000 * place.preferred()[axis]) / 1000;
    floors.check("Share moved by rounding to 0.001°",
                 movedShare(whole, rectified(rounded, {.land = data.land}), [](ModernPoint) { return true; }),
                 0, 0.002);

    floors.checkMissed("Greatest share moved beyond 1,000 km of a removal",
                       measureRemovals(data, whole, evenSample(identificationsThatAre(false, data), trials)),
                       0.005, 0.01);
    floors.checkMissed(
        "The same for lonely identifications",
        measureRemovals(data, whole, evenSample(identificationsThatAre(true, data), trials / 2)), 0.005,
        0.035);
}

void measureSeeds(const RealData& data, const Rectification& whole) {
    SupportBands bands;
    std::vector<double> rands;
    for (std::uint64_t seed = 2; seed <= 5; ++seed) {
        const Rectification other = rectified(data.places, {.seed = seed});
        bands.add(whole, unitsOf(other));
        rands.push_back(randFarFrom(data, whole, other, {}, 0));
    }
    std::cout << "Rand index between seeds: " << fixed(mean(rands), 2) << '\n';
    printBands("other seeds", bands);
}

/// Prints the turns, and returns the provinces with turned control points.
std::set<std::string> printTurns(const Catalogue& places, const Rectification& result) {
    std::set<std::string> provinces;
    std::map<std::string, int> turned;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (result.places[i].turn != 0 && result.places[i].match) {
            provinces.insert(places[i].province);
            ++turned[concat(places[i].province, " by ", fixed(result.rotationOf(result.places[i]).angle(), 0),
                            "°")];
        }
    for (const auto& [block, count] : turned)
        std::cout << "Turned: " << count << " of " << block << '\n';
    for (const finding::TurnTried& tried : allOf<finding::TurnTried>(result.findings))
        if (tried.kept)
            std::cout << "  " << fixed(tried.angle, 0) << "°: t = " << fixed(tried.test.statistic, 1)
                      << ", needed " << fixed(tried.test.critical, 1)
                      << (tried.marginal ? ", marginal\n" : "\n");
    return provinces;
}

/// Whether a point lies on a land mass, to within the land's grid.
bool liesOn(const Land& land, ModernPoint point, int mass) {
    for (const Pair step : Ellipse{0.04, 0.04}.outline(8))
        if (land.massAt(asModern(plain(point) + step)) == mass)
            return true;
    return land.massAt(point) == mass;
}

double shareOnIsland(const RealData& data, const Rectification& result, const std::string& province) {
    std::vector<double> on;
    for (std::size_t i = 0; i < data.places.size(); ++i)
        if (data.places[i].province == province && data.places[i].type != "islands" &&
            !result.places[i].match)
            on.push_back(
                liesOn(*data.land, result.places[i].rectified, data.land->massAt(islands.at(province))) ? 1
                                                                                                        : 0);
    return mean(on);
}

void measureAfterIdentify(const RealData& data, Floors& floors) {
    Catalogue matched = data.unidentified();
    Monitor silent;
    const Identification found = identify(matched, data.wanted, data.gazetteer, {.land = data.land}, silent);
    for (std::size_t i = 0; i < matched.size(); ++i)
        if (found.places[i].matched)
            matched[i].candidates = {
                {.position = found.places[i].proposals.front().position, .matched = true}};
    const Rectification result = rectified(matched, {.land = data.land});
    std::cout << "After identify:\n";
    printTurns(matched, result);
    std::vector<double> inland;
    for (std::size_t i = 0; i < matched.size(); ++i)
        if (const PlaceKind kind = kindIn(matched[i].name);
            !result.places[i].match &&
            (kind == PlaceKind::Cape || kind == PlaceKind::Harbour || kind == PlaceKind::Mouth))
            inland.push_back(data.land->at(result.places[i].rectified).inlandKm >= Land::farthestKm ? 1 : 0);
    floors.check("Share of lost capes, harbours and mouths 50 km inland", mean(inland), 0, 0.01);

    for (Place& place : matched)
        if (islands.contains(place.province))
            place.candidates.clear();
    const Rectification bare = rectified(matched, {.land = data.land});
    for (const auto& [province, point] : islands) {
        floors.check(province + ", share on its island", shareOnIsland(data, result, province), 0.9, 1);
        floors.check(province + ", the same with no control point on any island",
                     shareOnIsland(data, bare, province), 0.85, 1);
    }
}

} // namespace

int main(int count, char** arguments) try {
    if (count != 3 && count != 4)
        throw Error("Usage: steadiness DATA_FOLDER WORLD_MAP [--floors]");
    const RealData data(arguments[1], arguments[2]);
    const Rectification whole = rectified(data.places, {.land = data.land});
    Floors floors;
    const std::set<std::string> turned = printTurns(data.places, whole);
    floors.check("Turns of Scotland and Tunisia",
                 static_cast<double>(turned.count("albion") + turned.count("africa")), 2, 2);
    std::cout << "Expected error: " << fixed(whole.expectedErrorKm.value_or(0), 0) << " km\n";
    measureEdits(data, whole, count == 4 ? 12 : 100, floors);
    measureAfterIdentify(data, floors);
    if (count == 3)
        measureSeeds(data, whole);
    return floors.status();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
