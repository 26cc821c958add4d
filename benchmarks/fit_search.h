#pragma once

// Fits the constants of the searches for units and turns. Real data do not say which units and turns are
// true, so simulations stand in.

#include "core/base/parallel.h"
#include "core/hypotheses/bisectors.h"
#include "core/search/search.h"
#include "core/turns/search.h"
#include "tests/support/scores.h"

#include <numeric>
#include <utility>

namespace ptolemy::support {

/// A pattern search from the present values. The scores are flat near their best, so a value moves, by a
/// factor of 1.5, only if that gains three standard errors over the simulations.
template <std::size_t Count, class Score>
std::array<double, Count> refined(std::array<double, Count> values,
                                  const std::vector<Simulation>& simulations, const Score& score) {
    const auto scoresOf = [&](const std::array<double, Count>& tried) {
        std::vector<double> scores(simulations.size());
        parallelFor(scores.size(), [&](std::size_t s) { scores[s] = score(tried, simulations[s]); });
        return scores;
    };
    std::vector<double> best = scoresOf(values);
    for (bool moved = true; std::exchange(moved, false);)
        for (std::size_t k = 0; k < Count; ++k)
            for (const double factor : {1.5, 1 / 1.5}) {
                std::array<double, Count> tried = values;
                tried[k] *= factor;
                const std::vector<double> scores = scoresOf(tried);
                std::vector<double> gains(scores.size());
                std::transform(scores.begin(), scores.end(), best.begin(), gains.begin(), std::minus());
                if (mean(gains) > 0 && studentStatistic(gains) > 3)
                    std::tie(values, best, moved) = std::tuple(tried, scores, true);
            }
    return values;
}

/// For the agreement with the planted units, in catalogues of one unit, of a few and of many.
inline std::array<double, 6> fitTerritoryPrior() {
    std::vector<Simulation> simulations;
    simulations.reserve(60);
    for (std::uint64_t seed = 0; seed < 60; ++seed)
        simulations.push_back(
            simulate({.identified = seed % 3 == 0 ? 150U : 45U, .placesPerUnit = seed % 3 == 1 ? 45.0 : 12.0},
                     1000 + seed));
    return refined(fitted::territoryPrior, simulations, [](const auto& v, const Simulation& simulation) {
        const OrderedPlaces places(simulation.places);
        Problem problem{makeControls(places, {{}, std::vector<int>(places.size())}, {})};
        problem.scales = approximateScales(problem.links());
        problem.prior = {v[0], v[1], v[2], v[3], v[4], v[5]};
        Monitor silent;
        std::vector<int> units(places.size());
        std::iota(units.begin(), units.end(), 0);
        for (const Group& unit : searchUnits(problem, Neighbourhood(problem, {}), {}, silent))
            for (const Member member : unit)
                units[problem.controls[member.control].place] = -1 - static_cast<int>(unit.front().control);
        std::vector<int> found;
        std::vector<int> planted;
        for (std::size_t i = 0; i < places.size(); ++i)
            if (!simulation.truth[i].gross) {
                found.push_back(units[i]);
                planted.push_back(simulation.truth[i].unit);
            }
        return adjustedRand(found, planted);
    });
}

/// Half of them have this share of their places turned, by 40 to 130 degrees.
inline std::vector<Simulation> turnedAndUnturned(Scenario scenario, double share) {
    std::vector<Simulation> simulations;
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        scenario.turnedShare = seed % 2 == 0 ? share : 0;
        scenario.angle = seed % 2 == 0 ? 40 + 0.75 * static_cast<double>(seed) : 0;
        simulations.push_back(simulate(scenario, 2000 + seed));
    }
    return simulations;
}

/// For the share of the places that end on their true side. A false turn counts as if all were wrong.
inline std::array<double, 5> fitTurnLimits() {
    return refined(fitted::turnLimits, turnedAndUnturned({.identified = 120}, 0.3),
                   [](const auto& v, const Simulation& simulation) {
                       Monitor silent;
                       const Turns turns = searchTurns(simulation.places, {.useReadingSigmas = false}, silent,
                                                       {v[0], v[1], v[2], v[3], v[4]})
                                               .turns;
                       if (simulation.rotation.angle() == 0)
                           return turns.rotations.empty() ? 1.0 : 0.0;
                       double right = 0;
                       for (std::size_t i = 0; i < turns.numbers.size(); ++i)
                           right += (turns.numbers[i] != 0) == simulation.truth[i].turned ? 1 : 0;
                       return right / static_cast<double>(turns.numbers.size());
                   });
}

/// For telling a turned catalogue from an unturned one by the stray of its residual vectors alone.
inline double fitMostStray() {
    return refined(
        std::array{fitted::mostStrayDegrees}, turnedAndUnturned(Scenario{.identified = 40}.clean(), 1),
        [](const auto& v, const Simulation& simulation) {
            Monitor silent;
            const bool meet = analyseBisectors(simulation.places, {}, {}, silent).strayDegrees <= v[0];
            return meet == (simulation.rotation.angle() != 0) ? 1.0 : 0.0;
        })[0];
}

} // namespace ptolemy::support
