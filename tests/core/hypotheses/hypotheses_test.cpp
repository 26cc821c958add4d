#include "core/hypotheses/bisectors.h"
#include "core/hypotheses/comparison.h"
#include "core/hypotheses/day_length.h"
#include "core/hypotheses/distances.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::HasSubstr;

namespace {

BisectorAnalysis bisect(const Scenario& scenario, std::uint64_t seed,
                        const OptionalPair& scales = {1.35, 1.2}) {
    const Simulation simulation = simulate(scenario.clean(), seed);
    const auto unturned = std::find_if(simulation.truth.begin(), simulation.truth.end(),
                                       [](const Truth& t) { return !t.turned && !t.gross; });
    Monitor monitor;
    return analyseBisectors(simulation.places, simulation.places.at(unturned - simulation.truth.begin()).id,
                            scales, monitor);
}

TEST(Bisectors, APlantedRotationGivesItsPivot) {
    const Scenario exact{.identified = 60,
                         .shiftScatter = {},
                         .noise = {},
                         .rounded = false,
                         .turnedShare = 0.6,
                         .angle = -20};
    for (const OptionalPair& scales : {OptionalPair{1.35, 1.2}, OptionalPair{}}) {
        const BisectorAnalysis result = bisect(exact, 1, scales);
        EXPECT_TRUE(result.meet) << result.verdict;
        EXPECT_LT(arcDegrees(plain(result.pivot), plain(simulate(exact, 1).rotation.pivot())), 1e-3);
        EXPECT_NEAR(result.angle, -20, 1e-2);
        EXPECT_LT(result.missKm, 0.1);
    }
    for (int seed = 1; seed <= 20; ++seed) {
        const Scenario noisy{
            .identified = 80, .shiftScatter = {}, .misidentified = 0.05, .turnedShare = 0.6, .angle = 60};
        const BisectorAnalysis result = bisect(noisy, seed);
        EXPECT_TRUE(result.meet) << seed << result.verdict;
        EXPECT_LT(arcDegrees(plain(result.pivot), plain(simulate(noisy, seed).rotation.pivot())), 0.6)
            << seed;
    }
}

TEST(Bisectors, PlantedShiftsGiveNone) {
    for (const double placesPerUnit : {10.0, 20.0, 30.0, 60.0})
        for (const double noise : {0.0, 0.05, 0.2})
            for (int seed = 1; seed <= 15; ++seed) {
                const BisectorAnalysis result = bisect({.identified = 60,
                                                        .placesPerUnit = placesPerUnit,
                                                        .noise = {noise, noise},
                                                        .rounded = false},
                                                       seed);
                EXPECT_FALSE(result.meet) << placesPerUnit << ' ' << noise << ' ' << seed << result.verdict;
                EXPECT_TRUE(std::isfinite(result.missKm + sum(plain(result.meeting))));
            }
}

TEST(Bisectors, TheCentreMustBeIdentified) {
    Monitor monitor;
    EXPECT_THAT(refusal([&] { analyseBisectors(scotland(), "68", {}, monitor); }),
                HasSubstr("\"68\" is not"));
}

TEST(Comparison, ThePapersPriorsFavourItsRotation) {
    Catalogue places = scotland();
    std::erase_if(places,
                  [](const Place& p) { return p.candidates.empty() || p.candidates[0].group.empty(); });
    const RotationSettings settings{
        {.scales = {1.35, 1.35}, .shiftPrior = {ShiftPrior{dm(21, 35), {5}}, ShiftPrior{dm(-14, 28), {4}}}},
        {ArcMinutes{48}, ArcMinutes{24}}};
    Monitor monitor;
    const std::vector<HypothesisFit> fits = compareRotations(places,
                                                             {{"Marx", Rotation({18, 58.5}, -80)},
                                                              {"Richmond", Rotation({dm(20, 10), 58.5}, -90)},
                                                              {"Rivet", Rotation({18.5, 58.75}, -50)},
                                                              {"none", Rotation()}},
                                                             settings, monitor);
    EXPECT_EQ(fits[0].rank, 1U);
    EXPECT_GT(fits[0].pValue, 0.05);
    EXPECT_LT(fits[1].pValue, 0.001);
    EXPECT_LT(fits[2].pValue, 0.001);
    EXPECT_EQ(fits[3].rank, 4U);
}

TEST(Distances, InAllThreeMeasures) {
    const Catalogue places = {{"a", {{{20, 0}}}, {{{0, 0}}}},
                              {"lost", {{{20, 5}}}},
                              {"b", {{{22, 0}}}, {{{1, 0}}}},
                              {"c", {{{22, 1}}}, {{{1, 0}}}}};
    const std::vector<Leg> legs = compareDistances(places, {});
    ASSERT_EQ(legs.size(), 2U);
    EXPECT_EQ(legs[0].to, 2U);
    EXPECT_NEAR(legs[0].ancient.stadia, 1000, 1e-9);
    EXPECT_NEAR(legs[0].ancient.romanMiles, 125, 1e-9);
    EXPECT_NEAR(legs[0].modern.km, 111.319, 1e-3);
    EXPECT_NEAR(legs[0].ratio.value(), 185 / 111.319, 1e-4);
    EXPECT_FALSE(legs[1].ratio);
}

TEST(DayLength, ThuleAndPinnataCastra) {
    EXPECT_NEAR(longestDay(63), dm(20, 2), 0.5 * minute);
    EXPECT_NEAR(latitudeOfLongestDay(longestDay(-40)), 40, 1e-9);
    EXPECT_EQ(longestDay(70), 24);
    EXPECT_EQ(hoursFromLongitude(30, 60), -2);
    const Parallels parallels({{59.5, 18.5}, {58, 18}});
    EXPECT_NEAR(parallels.longestDay(dm(59, 20)).value(), dm(18, 27), 0.5 * minute);
    EXPECT_EQ(parallels.latitude(18.25), 58.75);
    EXPECT_FALSE(parallels.longestDay(63));
    EXPECT_THAT(refusal([] { latitudeOfLongestDay(11); }), HasSubstr("12 to 24"));
    EXPECT_THAT(refusal([] { return Parallels({{58, 18}, {59, 17}}); }), HasSubstr("59°00′"));
}

} // namespace
