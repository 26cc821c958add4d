// The accuracy figures of docs/benchmarks.md that need no QGIS. Usage: accuracy [DATA FOLDER]
// The folder holds britain/ and oikoumene/; without it, only simulations and Scotland are measured.

#include "core/base/format.h"
#include "core/base/parallel.h"
#include "plugin/files/peers/georeferencers.h"
#include "tests/support/datasets.h"
#include "tests/support/scores.h"

#include <algorithm>
#include <iostream>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

Rectification run(const Catalogue& places, const RectifySettings& settings = {}) {
    Monitor silent;
    return rectify(places, settings, silent);
}

void measureRecovery(const std::string& title, const Scenario& scenario, std::size_t seeds) {
    std::vector<std::array<double, 8>> figures(seeds);
    parallelFor(seeds, [&](std::size_t seed) {
        // These seeds took no part in choosing the search's constants.
        const Simulation simulation = simulate(scenario, 1000 + seed);
        const Rectification result = run(simulation.places);
        const Recovery r = recoveryOf(simulation, result);
        figures[seed] = {r.rand,
                         r.soundAssigned,
                         r.grossRefused,
                         r.contestedRight,
                         static_cast<double>(result.units.size()),
                         result.units.size() == 1 ? 1.0 : 0.0,
                         result.rotation.angle() != 0 ? 1.0 : 0.0,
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
        const Agreement agreement = agreementOf(places, run(places, settings));
        rands.push_back(agreement.rand);
        assigned.push_back(agreement.assigned);
        intruders += agreement.intruders.size();
    }
    std::cout << "Scotland, " << title << ": Rand " << fixed(rands[0], 2) << ", assigned " << assigned[0]
              << "; worst of 20 seeds " << fixed(quantile(rands, 0), 2) << " and " << quantile(assigned, 0)
              << "; wrongly assigned in all " << intruders << '\n';
}

/// Returns the logarithm of our median error over the best peer's.
double measurePrediction(const std::string& title, const Catalogue& places) {
    Monitor silent;
    const CrossValidation result = crossValidate(places, {}, 10, plugin::georeferencers(), silent);
    double best = INFINITY;
    std::cout << title << ", " << result.places.size() << " places:";
    for (const MethodScore& method : result.methods) {
        std::cout << "  " << method.name << ' ' << fixed(method.medianKm, 1);
        if (method.coverage)
            std::cout << " (" << fixed(100 * *method.coverage, 0) << "%)";
        else if (method.count > 0)
            best = std::min(best, method.medianKm);
    }
    std::cout << "  ratio " << fixed(result.methods[0].medianKm / best, 2) << '\n';
    return std::log(result.methods[0].medianKm / best);
}

void measureBritain(const Catalogue& places) {
    // Marx turns what lies north of Hadrian's Wall, from the Solway and the Aln on, but not the Orcades.
    const Rectification result = run(places);
    std::vector<std::string> wrong;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const AncientPoint at = places[i].preferred();
        const bool turned =
            (at.lat > 58.5 || (at.lat == 58.5 && at.lon > 21)) && places[i].id != "2.03.31.05";
        if (turned != result.places[i].turned)
            wrong.push_back(places[i].candidates.at(0).name);
    }
    std::cout << "Britain: angle " << fixed(result.rotation.angle(), 1) << ", right side "
              << places.size() - wrong.size() << " of " << places.size() << "; wrong: " << listOf(wrong)
              << '\n';
}

void measureRealData(const std::string& folder) {
    const Catalogue britain = readCatalogue(folder + "/britain");
    const Catalogue world = readCatalogue(folder + "/oikoumene");
    measureBritain(britain);
    measurePrediction("Oikoumene", world);
    std::vector<double> ratios = {measurePrediction("Scotland", scotland()),
                                  measurePrediction("Britain", britain)};
    for (const Pair band : {Pair{0, 44}, Pair{44, 60}, Pair{60, 181}}) {
        Catalogue part = world;
        std::erase_if(part, [&](const Place& p) {
            return p.preferred().lon < band.lon || p.preferred().lon >= band.lat;
        });
        ratios.push_back(
            measurePrediction(concat("Oikoumene from ", band.lon, "° to ", band.lat, "°"), part));
    }
    std::cout << "Geometric mean of the five regions' ratios: " << fixed(std::exp(mean(ratios)), 2) << '\n';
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
    measurePrediction("Standard simulation", simulate({}, 1000).places);
    if (count > 1)
        measureRealData(arguments[1]);
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
