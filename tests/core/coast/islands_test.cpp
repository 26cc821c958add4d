#include "core/base/random.h"
#include "core/coast/land.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

Polygon box(double west, double south, double east, double north) {
    return {{{west, south}, {east, south}, {east, north}, {west, north}}};
}

TEST(LandMasses, BordersJoinPolygonsAndStraitsPartThem) {
    const Land land({box(0, 0, 2, 2), box(2, 0, 4, 2), box(4, 1.95, 5, 3), box(179, 0, 181, 1)});
    EXPECT_EQ(land.massAt({1, 1}), land.massAt({3, 1}));
    EXPECT_NE(land.massAt({3, 1}), land.massAt({4.5, 2.5}));
    EXPECT_EQ(land.massAt({179.5, 0.5}), land.massAt({-179.5, 0.5}));
    EXPECT_EQ(land.massAt({10, 10}), -1);
    EXPECT_NEAR(land.masses().at(land.massAt({1, 1})).squareKm, 8 * square(kmPerDegree), 500);
    const Land water({box(0, 0, 2, 2)}, Land::Covers::Water);
    EXPECT_EQ(water.massAt({1, 1}), -1);
    EXPECT_GE(water.massAt({3, 1}), 0);
}

/// A mainland with control points, and two islands without any, which the catalogue has 170 km too far south.
/// So the small one is drawn over the large one.
struct Archipelago {
    std::shared_ptr<const Land> land = std::make_shared<Land>(
        std::vector{box(12, 36, 20, 46), box(8, 41.4, 9, 42.8), box(7.6, 38.6, 9.4, 41)});
    Simulation simulation;

    Archipelago() {
        Random random(1);
        for (int k = 0; k < 60; ++k)
            add("mainland", "inland", {random.uniform(12.5, 19), random.uniform(37, 45)}, 0, random);
        addIsland("small", {8.02, 41.42}, {8.98, 42.78}, random);
        addIsland("large", {7.62, 38.62}, {9.38, 40.98}, random);
    }

    void add(const char* province, const char* type, ModernPoint at, double north, Random& random) {
        const Pair drift{0.5 * std::sin(at.lat / 1.5), 0.4 * std::cos(at.lon / 1.5)};
        const Pair ancient =
            Pair{1.3, 1} * plain(at) + drift + Pair{20 + random.normal(0.1), north + random.normal(0.1)};
        simulation.places.push_back({.id = std::to_string(simulation.places.size()),
                                     .readings = {{asAncient(ancient)}},
                                     .province = province,
                                     .type = type});
        simulation.truth.push_back({0, at});
        if (north == 0)
            simulation.places.back().candidates = {{at}};
    }

    void addIsland(const char* province, Pair low, Pair high, Random& random) {
        const std::array<Pair, 5> corners = {low, {high.lon, low.lat}, high, {low.lon, high.lat}, low};
        for (int k = 0; k < 24; ++k)
            add(province, "coast",
                asModern(corners[k / 6] + k % 6 / 6.0 * (corners[k / 6 + 1] - corners[k / 6])), -1.5, random);
        for (int k = 0; k < 6; ++k)
            add(province, "inland",
                asModern(low + Pair{random.uniform(0.3, 0.7), random.uniform(0.2, 0.8)} * (high - low)), -1.5,
                random);
    }
};

TEST(Islands, AProvinceWhoseCoastClosesLiesOnTheIslandOfItsSize) {
    const Archipelago world;
    const Rectification result = rectified(world.simulation.places, {.land = world.land});
    EXPECT_THAT(allOf<finding::CoastUsed>(result.findings).at(0).islandProvinces,
                testing::UnorderedElementsAre("large", "small"));
    for (std::size_t i = 60; i < result.places.size(); ++i)
        EXPECT_EQ(world.land->massAt(result.places[i].rectified),
                  world.land->massAt(world.simulation.truth[i].position))
            << i;
    Misses misses;
    misses.add(world.simulation, result);
    EXPECT_LT(median(misses.km), 25);
}

TEST(Islands, TheEndsOfAKnownIslandLieAtItsEndsHoweverFarOffPtolemyHasIt) {
    Archipelago world;
    Catalogue& places = world.simulation.places;
    places.resize(60);
    for (const Pair step : {Pair{-1, 0}, {1, 0}, {0, -1}, {0, 1}})
        places.push_back({.id = std::to_string(places.size()),
                          .readings = {{asAncient(Pair{31, 46} + step)}},
                          .province = "mainland",
                          .type = "islands",
                          .box = Box{{8, 41.4}, {9, 42.8}},
                          .island = "far"});
    const Rectification result = rectified(places, {.land = world.land});
    EXPECT_GT(result.places[61].rectified.lon - result.places[60].rectified.lon, 0.8);
    EXPECT_GT(result.places[63].rectified.lat - result.places[62].rectified.lat, 1.2);
}

TEST(Islands, AnOpenCoastIsNoIsland) {
    Archipelago world;
    std::erase_if(world.simulation.places, [](const Place& place) {
        const int id = std::stoi(place.id);
        return (id >= 60 && id < 72) || (id >= 90 && id < 102);
    });
    const Rectification result = rectified(world.simulation.places, {.land = world.land});
    EXPECT_THAT(allOf<finding::CoastUsed>(result.findings).at(0).islandProvinces, testing::IsEmpty());
}

TEST(Islands, RoundingTheCatalogueMovesNoLostPlace) {
    Archipelago world;
    const Rectification before = rectified(world.simulation.places, {.land = world.land});
    for (Place& place : world.simulation.places)
        for (const Axis axis : axes)
            place.readings[0].position[axis] = std::round(1000 * place.preferred()[axis]) / 1000;
    const Rectification after = rectified(world.simulation.places, {.land = world.land});
    for (std::size_t i = 60; i < before.places.size(); ++i)
        EXPECT_LT(distanceKm(before.places[i].rectified, after.places[i].rectified), 5) << i;
}

} // namespace
