// The figures of docs/benchmarks.md that need no coastline. Usage: accuracy [DATA FOLDER]

#include "benchmarks/bands.h"
#include "core/base/format.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "tests/support/datasets.h"
#include "tests/support/scores.h"

#include <algorithm>
#include <iostream>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

void measureRecovery(const std::string& title, const Scenario& scenario, std::size_t seeds) {
    std::vector<std::array<double, 8>> figures(seeds);
    parallelFor(seeds, [&](std::size_t seed) {
        // These seeds took no part in choosing the search's constants.
        const Simulation simulation = simulate(scenario, 1000 + seed);
        const Rectification result = rectified(simulation.places);
        const Recovery r = recoveryOf(simulation, result);
        figures[seed] = {r.rand,
                         r.soundAssigned,
                         r.grossRefused,
                         r.contestedRight,
                         static_cast<double>(result.units.size()),
                         result.units.size() == 1 ? 1.0 : 0.0,
                         result.firstRotation().angle() != 0 ? 1.0 : 0.0,
                         r.rightSide};
    });
    const std::array<const char*, 8> names = {"Rand",  "assigned", "refused",    "contested",
                                              "units", "one unit", "turn found", "right side"};
    std::cout << title << ", " << seeds << " seeds:";
    for (std::size_t f = 0; f < names.size(); ++f) {
        double total = 0;
        for (const auto& row : figures)
            total += row[f];
        std::cout << "  " << names[f] << ' ' << fixed(total / static_cast<double>(seeds), 3);
    }
    std::cout << '\n';
}

void measureScotland(const std::string& title, RectifySettings settings, Grouping grouping) {
    const Catalogue places = scotland();
    settings.grouping = grouping;
    settings.levels.overall = 0.01;
    std::vector<double> rands;
    std::vector<double> assigned;
    std::size_t intruders = 0;
    for (settings.seed = 1; settings.seed <= 20; ++settings.seed) {
        const Agreement agreement = agreementOf(places, rectified(places, settings));
        rands.push_back(agreement.rand);
        assigned.push_back(agreement.assigned);
        intruders += agreement.intruders.size();
    }
    std::cout << "Scotland, " << title << ": Rand " << fixed(rands[0], 2) << ", assigned " << assigned[0]
              << "; worst of 20 seeds " << fixed(quantile(rands, 0), 2) << " and " << quantile(assigned, 0)
              << "; wrongly assigned in all " << intruders << '\n';
}

void measureBritain(const Catalogue& places) {
    // Marx turns what lies north of Hadrian's Wall, from the Solway and the Aln on, but not the Orcades.
    const Rectification result = rectified(places);
    std::vector<std::string> wrong;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const AncientPoint at = places[i].preferred();
        const bool turned =
            (at.lat > 58.5 || (at.lat == 58.5 && at.lon > 21)) && places[i].id != "2.03.31.05";
        if (turned != (result.places[i].turn != 0))
            wrong.push_back(places[i].candidates.at(0).name);
    }
    std::cout << "Britain: angle " << fixed(result.firstRotation().angle(), 1) << ", right side "
              << places.size() - wrong.size() << " of " << places.size() << "; wrong: " << listOf(wrong)
              << '\n';
}

/// `make` gives the run for an arrangement, a number of control points and a seed.
void measureEllipses(const char* title, std::initializer_list<std::size_t> sizes,
                     const std::function<Simulation(Arrangement, std::size_t, std::uint64_t)>& make) {
    for (const auto& row : {std::pair(Arrangement::Everywhere, "everywhere"),
                            {Arrangement::Road, "road"},
                            {Arrangement::Corner, "corner"},
                            {Arrangement::Clusters, "clusters"}}) {
        std::cout << "Coverage, " << title << ", " << row.second << ':';
        for (const std::size_t controls : sizes) {
            std::vector<double> shares(controls > 200 ? 8 : controls > 40 ? 20 : 60);
            parallelFor(shares.size(), [&](std::size_t seed) {
                const Simulation simulation = make(row.first, controls, 1000 + seed);
                Misses misses;
                misses.add(simulation, rectified(simulation.places));
                shares[seed] = mean(misses.inside);
            });
            std::cout << "  " << controls << ": " << fixed(100 * mean(shares), 0) << '%';
        }
        std::cout << '\n';
    }
}

/// A square of 700 km around some identified place, with enough others in it.
Simulation districtOf(const Catalogue& places, Arrangement arrangement, std::size_t controls,
                      std::uint64_t seed) {
    Random random(seed);
    Catalogue identified = places;
    std::erase_if(identified, [](const Place& place) { return place.candidates.empty(); });
    random.shuffle(identified);
    for (const Place& middle : identified) {
        const ModernPoint centre = middle.candidates.front().position;
        Simulation district;
        for (const Place& place : identified)
            if (const Kilometres km = offsetKm(centre, place.candidates.front().position);
                largest({km.lon, km.lat}) < 350) {
                district.places.push_back(place);
                district.truth.push_back({0, place.candidates.front().position});
            }
        if (district.places.size() >= 2 * controls + 20)
            return arranged(district, centre, arrangement, controls, seed);
    }
    throw Error("No district has enough identifications.");
}

void measureSupport() {
    SupportBands planted;
    SupportBands fresh;
    for (std::uint64_t seed = 1000; seed < 1020; ++seed) {
        const Simulation simulation = simulate({}, seed);
        const Rectification result = rectified(simulation.places);
        planted.add(result, simulation);
        fresh.add(result, unitsOf(rectified(simulation.places, {.seed = 2})));
    }
    printBands("planted truth", planted);
    printBands("another seed", fresh);
}

void measureShuffles() {
    constexpr std::uint64_t runs = 500;
    int withUnits = 0;
    int withTurn = 0;
    for (std::uint64_t seed = 0; seed < runs; ++seed) {
        const Rectification result = rectified(shuffled(simulate({.identified = 30}, seed).places, seed));
        withUnits += result.units.empty() ? 0 : 1;
        withTurn += result.turns.empty() ? 0 : 1;
    }
    std::cout << "Of " << runs << " shuffles of 30 places, " << withUnits << " give units and " << withTurn
              << " a turn\n";
}

} // namespace

int main(int count, char** arguments) try {
    measureRecovery("Standard simulation", {}, 200);
    measureRecovery("Twice the noise, a tenth misidentified",
                    {.noise = {26.0 / 60, 18.0 / 60}, .misidentified = 0.1}, 50);
    measureRecovery("80 places", {.identified = 80}, 200);
    measureRecovery("One unit of 60", Scenario{.identified = 60, .placesPerUnit = 60}.clean(), 200);
    for (const double angle : {-80.0, 45.0, 30.0})
        measureRecovery(concat("A third turned by ", angle, "°"), {.turnedShare = 0.33, .angle = angle}, 30);
    measureScotland("published subsets", paperSettings(), Grouping::Subsets);
    measureScotland("rotation and scales given", paperSettings(), Grouping::Search);
    RectifySettings unscaled = paperSettings();
    unscaled.scales = {};
    measureScotland("rotation given", unscaled, Grouping::Search);
    measureScotland("nothing given", {}, Grouping::Search);
    for (const bool units : {true, false})
        measureEllipses(units ? "16 units" : "one unit", {3, 10, 40, 200, 2000},
                        [&](Arrangement arrangement, std::size_t controls, std::uint64_t seed) {
                            return simulateArranged(arrangement, controls, units, seed);
                        });
    measureSupport();
    measureShuffles();
    if (count < 2)
        return 0;
    measureBritain(readCatalogue(concat(arguments[1], "/britain")));
    const Catalogue geography = readCatalogue(concat(arguments[1], "/oikoumene"), "identifications.csv");
    measureEllipses("the Geography", {3, 10, 40},
                    [&](Arrangement arrangement, std::size_t controls, std::uint64_t seed) {
                        return districtOf(geography, arrangement, controls, seed);
                    });
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
