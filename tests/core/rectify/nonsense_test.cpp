#include "core/catalogue/relatedness.h"
#include "core/hypotheses/comparison.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::HasSubstr;

namespace {

Catalogue thirty(std::uint64_t seed) {
    return simulate(Scenario{.identified = 30}.clean(), seed).places;
}

TEST(Nonsense, ShuffledIdentificationsGiveNeitherUnitsNorATurn) {
    int withUnits = 0;
    int withTurn = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        const Rectification result = rectified(shuffled(thirty(seed), seed));
        withUnits += result.units.empty() && !allOf<finding::Unrelated>(result.findings).empty() ? 0 : 1;
        withTurn += result.turns.empty() ? 0 : 1;
    }
    EXPECT_LE(withUnits, 1);
    EXPECT_LE(withTurn, 1);
}

TEST(Nonsense, SoundDataAreNotTakenForShuffled) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const Catalogue places = thirty(seed);
        const OrderedPlaces ordered(places);
        EXPECT_FALSE(unrelated(ordered, ordered.identified()));
    }
}

TEST(Nonsense, NoRotationIsEstimatedFromShuffledPlaces) {
    Catalogue places = shuffled(thirty(1), 1);
    for (Place& place : places)
        place.turn = 1;
    Monitor monitor;
    EXPECT_THAT(refusal([&] { estimateRotation(places, {}, monitor); }), HasSubstr("shuffled"));
    EXPECT_THAT(refusal([&] { rectified(places, {.turnedKnown = true}); }), HasSubstr("shuffled"));
}

TEST(Nonsense, ATestThatCouldNotFailIsNotMade) {
    Monitor monitor;
    EXPECT_TRUE(
        estimateRotation(scotland(), {.sigma = {ArcMinutes{25}, ArcMinutes{25}}}, monitor).fit.overall.made);
    EXPECT_FALSE(estimateRotation(scotland(), {.useReadingSigmas = false}, monitor).fit.overall.made);
    Catalogue places = simulate(Scenario{.identified = 20, .placesPerUnit = 20}.clean(), 1).places;
    for (Place& place : places)
        place.candidates[0].group = "all";
    EXPECT_FALSE(rectified(places, {.grouping = Grouping::Units}).units.at(0).overall.made);
}

TEST(Nonsense, TheRangeOfScalesOwesNothingToThePostulate) {
    RectifySettings settings = paperSettings();
    settings.grouping = Grouping::Search;
    settings.holdScales = true;
    for (const double postulate : {1.0, 1.35, 1.6}) {
        settings.scales = {postulate, postulate};
        const auto range = allOf<finding::ScalesAllowed>(rectified(scotland(), settings).findings).at(0);
        EXPECT_GT(range.least.lat, 1.0);
        EXPECT_LT(range.least.lat, 1.35);
        EXPECT_GT(range.greatest.lat, 1.35);
    }
}

TEST(Nonsense, TheTestAgainstTheFreeFitKeepsItsLevelAndHasPower) {
    int trueRejected = 0;
    int falseRejected = 0;
    Monitor monitor;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        Simulation simulation = simulate(
            Scenario{.identified = 40, .shiftScatter = {1e-6, 1e-6}, .turnedShare = 1, .angle = -60}.clean(),
            seed);
        for (Place& place : simulation.places)
            place.turn = 1;
        const auto fits = compareRotations(
            simulation.places,
            {{"true", simulation.rotation}, {"false", Rotation(simulation.rotation.pivot(), -54)}}, {},
            monitor);
        trueRejected += fits[0].pAgainstFree.value_or(0) < 0.05 ? 1 : 0;
        falseRejected += fits[1].pAgainstFree.value_or(1) < 0.05 ? 1 : 0;
    }
    EXPECT_LE(trueRejected, 7);
    EXPECT_GE(falseRejected, 50);
}

} // namespace
