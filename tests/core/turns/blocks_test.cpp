#include "core/base/format.h"
#include "core/turns/resolve.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// Two distant countries with a turned block each, and a large unturned one.
struct World {
    Catalogue places;
    /// 0 for an unturned place, otherwise its country's number.
    std::vector<int> turns;

    World() {
        const Scenario small =
            Scenario{.identified = 120, .unidentified = 30, .shiftScatter = {0.2, 0.15}, .turnedShare = 0.3}
                .clean();
        add(small, {0, 50}, -80, 1);
        add(small, {25, 30}, 60, 2);
        add(Scenario{.identified = 400}.clean(), {60, 30}, 0, 3);
    }

    void add(Scenario scenario, ModernPoint centre, double angle, int number) {
        scenario.centre = centre;
        scenario.angle = angle;
        const Simulation simulation = simulate(scenario, number);
        for (std::size_t i = 0; i < simulation.places.size(); ++i) {
            places.push_back(simulation.places[i]);
            places.back().id += concat('/', number);
            turns.push_back(simulation.truth[i].turned ? number : 0);
        }
    }

    double rightShare(const Rectification& result) const {
        std::vector<double> right;
        for (std::size_t i = 0; i < places.size(); ++i)
            if (turns[i] != 0 || result.places[i].turn != 0)
                right.push_back(turns[i] != 0 && std::abs(result.rotationOf(result.places[i]).angle() -
                                                          (turns[i] == 1 ? -80 : 60)) < 8
                                    ? 1
                                    : 0);
        return mean(right);
    }
};

TEST(Blocks, EachIsFoundAmongItsOwnSurroundingsAndReachesTheModel) {
    const World world;
    const Rectification result = rectified(world.places);
    ASSERT_EQ(result.turns.size(), 2U);
    EXPECT_GT(world.rightShare(result), 0.75);
    const Model model(result.model);
    for (const int turn : {1, 2}) {
        std::vector<double> km;
        for (const PlaceResult& place : result.places)
            if (place.turn == turn && place.match)
                km.push_back(distanceKm(model.toModern(place.used).position, place.match->position));
        EXPECT_LT(median(km), 25);
    }
}

TEST(Blocks, SeveralCanBeGiven) {
    World world;
    for (std::size_t i = 0; i < world.places.size(); ++i) {
        world.places[i].turn = world.turns[i];
    }
    const Rectification result = rectified(world.places, {.angle = -80, .turnedKnown = true});
    ASSERT_EQ(result.turns.size(), 2U);
    EXPECT_DOUBLE_EQ(result.turns[0].rotation.angle(), -80);
    EXPECT_EQ(world.rightShare(result), 1);
}

TEST(Blocks, AGivenRotationOfOneBlockDoesNotTurnTheWorld) {
    const World world;
    const Rotation first = rectified(world.places).firstRotation();
    const Rectification result =
        rectified(world.places, {.pivot = {first.pivot().lon, first.pivot().lat}, .angle = first.angle()});
    EXPECT_GT(world.rightShare(result), 0.75);
    EXPECT_EQ(allOf<finding::PartlyTurned>(result.findings).size(), 1U);
}

TEST(Regions, DistantCountriesGetScalesOfTheirOwn) {
    Catalogue places = simulate({.identified = 150}, 1).places;
    EXPECT_EQ(rectified(places).regions.size(), 1U);
    for (Place place : simulate({.identified = 150, .centre = {40, 30}, .scales = {1.7, 0.9}}, 2).places) {
        place.id += "/east";
        places.push_back(place);
    }
    const Rectification result = rectified(places);
    for (const Unit& unit : result.units) {
        EXPECT_NEAR(unit.scales.lon, unit.centre.lon > 25 ? 1.7 : 1.35, 0.12);
        EXPECT_NEAR(unit.scales.lat, unit.centre.lon > 25 ? 0.9 : 1.2, 0.12);
    }
}

} // namespace
