#include "tests/support/simulator.h"

#include "core/base/format.h"
#include "core/base/random.h"
#include "core/geo/neighbours.h"

namespace ptolemy::support {
namespace {

ModernPoint somewhereOff(ModernPoint point, double leastKm, double mostKm, Random& random) {
    const double turn = random.uniform(0, 2 * std::numbers::pi);
    return normalised(
        displaced(point, random.uniform(leastKm, mostKm) * Kilometres{std::cos(turn), std::sin(turn)}));
}

AncientPoint spoiled(AncientPoint point, double least, double most, Random& random) {
    const Axis axis = axes[random.below(2)];
    const double size = std::round(12 * random.uniform(least, most)) / 12;
    point[axis] += random.chance(0.5) ? size : -size;
    return point;
}

void addReadings(Place& place, AncientPoint ancient, const Scenario& scenario, Random& random) {
    place.readings = {{ancient}};
    if (!random.chance(scenario.secondReadings))
        return;
    place.readings.push_back({spoiled(ancient, 0.5, 2, random)});
    if (random.chance(0.5))
        std::swap(place.readings[0], place.readings[1]);
}

void addCandidates(Place& place, Truth& truth, const Scenario& scenario, Random& random) {
    place.candidates = {{truth.position, "true"}};
    if (random.chance(scenario.misidentified)) {
        place.candidates = {{somewhereOff(truth.position, 100, 600, random), "wrong"}};
        truth.gross = true;
    }
    if (!random.chance(scenario.contested))
        return;
    for (std::size_t decoys = 1 + random.below(2); decoys > 0; --decoys)
        place.candidates.push_back({somewhereOff(truth.position, 80, 220, random), "decoy"});
    truth.candidate = random.below(place.candidates.size());
    std::swap(place.candidates[0], place.candidates[truth.candidate]);
}

} // namespace

Scenario Scenario::clean() const {
    Scenario copy = *this;
    copy.miscopied = copy.secondReadings = copy.contested = 0;
    return copy;
}

Simulation simulate(const Scenario& scenario, std::uint64_t seed) {
    Random random(seed, 777);
    const double halfKm = scenario.spacingKm * std::sqrt(scenario.identified) / 2;
    const Pair reach = Pair{halfKm, halfKm} / kmPerDegreeAt(scenario.centre.lat);
    const auto anywhere = [&] {
        return plain(scenario.centre) + reach * Pair{random.uniform(-1, 1), random.uniform(-1, 1)};
    };
    std::vector<Pair> centres;
    std::vector<Pair> shifts;
    for (long u = std::max(1L, std::lround(scenario.identified / scenario.placesPerUnit)); u > 0; --u) {
        centres.push_back(anywhere());
        shifts.push_back(scenario.shift + Pair{random.normal(scenario.shiftScatter.lon),
                                               random.normal(scenario.shiftScatter.lat)});
    }
    const NeighbourIndex units(centres);
    const Pair edge{scenario.centre.lon, scenario.centre.lat + reach.lat * (1 - 2 * scenario.turnedShare)};
    const Pair pivot = scenario.scales * edge + scenario.shift;

    Simulation simulation{
        {}, {}, Rotation({longitudeNear(pivot.lon, 0), std::min(pivot.lat, 90.0)}, scenario.angle)};
    std::size_t row = 0;
    for (std::size_t i = 0; i < scenario.identified + scenario.unidentified; ++i) {
        const Pair modern = anywhere();
        const std::size_t unit = units.nearest(modern, 1).front().index;
        Truth truth{static_cast<int>(unit), normalised(asModern(modern)), random.chance(scenario.miscopied),
                    scenario.turnedShare > 0 && modern.lat >= edge.lat};
        AncientPoint ancient =
            asAncient(scenario.scales * modern + shifts[unit] +
                      Pair{random.normal(scenario.noise.lon), random.normal(scenario.noise.lat)});
        ancient.lon = longitudeNear(ancient.lon, 0);
        if (truth.turned)
            ancient = simulation.rotation.distort(ancient);
        if (scenario.rounded)
            ancient = {std::round(12 * ancient.lon) / 12, std::round(12 * ancient.lat) / 12};
        if (truth.gross)
            ancient = spoiled(ancient, 2, 4, random);

        Place place{concat("p", i + 1)};
        addReadings(place, ancient, scenario, random);
        if (i < scenario.identified)
            addCandidates(place, truth, scenario, random);
        for (Candidate& candidate : place.candidates)
            candidate.row = row++;
        simulation.places.push_back(place);
        simulation.truth.push_back(truth);
    }
    return simulation;
}

Catalogue shuffled(Catalogue places, std::uint64_t seed) {
    Random random(seed);
    for (std::size_t i = places.size(); i > 1; --i)
        std::swap(places[i - 1].candidates, places[random.below(i)].candidates);
    return places;
}

Simulation simulateArranged(Arrangement arrangement, std::size_t controls, bool units, std::uint64_t seed) {
    Scenario scenario = Scenario{.identified = 12 * controls + 200}.clean();
    scenario.spacingKm = 700 / std::sqrt(scenario.identified);
    scenario.placesPerUnit = static_cast<double>(scenario.identified) / 16;
    if (!units)
        scenario.shiftScatter = {1e-6, 1e-6};
    return arranged(simulate(scenario, seed), scenario.centre, arrangement, controls, seed);
}

Simulation arranged(const Simulation& all, ModernPoint centre, Arrangement arrangement, std::size_t controls,
                    std::uint64_t seed) {
    const auto remoteness = [&](ModernPoint at) {
        const Kilometres km = offsetKm(centre, at);
        switch (arrangement) {
        case Arrangement::Road:
            return std::max(10.0, std::abs(km.lat - 0.3 * km.lon));
        case Arrangement::Corner:
            return std::max({-150.0, km.lon, km.lat});
        case Arrangement::Clusters:
            return std::max(
                50.0, std::min({distanceKm(all.truth[0].position, at), distanceKm(all.truth[1].position, at),
                                distanceKm(all.truth[2].position, at)}));
        default:
            return 0.0;
        }
    };
    Random random(seed);
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t i = 0; i < all.places.size(); ++i)
        ranked.emplace_back(remoteness(all.truth[i].position) + random.uniform(), i);
    std::sort(ranked.begin(), ranked.end());
    Simulation chosen;
    for (std::size_t k = 0; k < ranked.size(); ++k)
        if (k < controls || random.below(ranked.size()) < 60) {
            chosen.truth.push_back(all.truth[ranked[k].second]);
            chosen.places.push_back(all.places[ranked[k].second]);
            if (k >= controls)
                chosen.places.back().candidates.clear();
        }
    return chosen;
}

} // namespace ptolemy::support
