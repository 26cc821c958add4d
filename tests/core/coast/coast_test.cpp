#include "core/base/random.h"
#include "core/coast/kinds.h"
#include "core/coast/placing.h"
#include "core/text/phrases.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

ModernPoint shoreAt(double turn, double inward = 1) {
    const double angle = 2 * std::numbers::pi * turn;
    const double radius = inward * (2.5 + 0.6 * std::sin(3 * angle) + 0.2 * std::cos(7 * angle));
    return {10 + 1.3 * radius * std::cos(angle), 40 + radius * std::sin(angle)};
}

std::shared_ptr<const Land> island(double east = 0) {
    Polygon polygon(1);
    for (int k = 0; k < 720; ++k)
        polygon[0].push_back(asModern(plain(shoreAt(k / 720.0)) + Pair{east, 0}));
    return std::make_shared<Land>(std::vector<Polygon>{polygon});
}

/// A periplus and inland towns, with types that no vocabulary knows. `known` says which are identified.
Simulation periplus(std::uint64_t seed, const std::function<bool(ModernPoint, int)>& known) {
    Random random(seed);
    Simulation simulation;
    for (int k = 0; k < 240; ++k) {
        const bool coastal = k < 160;
        const ModernPoint at =
            coastal ? shoreAt(k / 160.0) : shoreAt(random.uniform(), 0.85 * std::sqrt(random.uniform()));
        const Pair drift{0.6 * std::sin(at.lat / 1.5 + seed), 0.5 * std::cos(at.lon / 2 + seed)};
        const Pair ancient =
            Pair{1.3, 1.2} * plain(at) + Pair{20, -8} + drift + Pair{random.normal(0.2), random.normal(0.15)};
        Place place{
            .id = std::to_string(k), .readings = {{asAncient(ancient)}}, .type = coastal ? "qa" : "qb"};
        if (known(at, k))
            place.candidates = {{at}};
        simulation.places.push_back(place);
        simulation.truth.push_back({0, at});
    }
    return simulation;
}

bool everyThird(ModernPoint /*at*/, int k) {
    return k % 3 == 0;
}

TEST(Land, KnowsHowFarTheCoastIs) {
    const Land land({{{{0, 0}, {2, 0}, {2, 2}, {0, 2}}}, {{{2, 0}, {4, 0}, {4, 2}, {2, 2}}}});
    EXPECT_NEAR(land.at({1, 0.2}).inlandKm, 22, 4);
    EXPECT_NEAR(land.at({1, -0.2}).inlandKm, -22, 4);
    EXPECT_EQ(land.at({2, 1}).inlandKm, Land::farthestKm) << "a border is no coast";
    EXPECT_LT(land.at({0.02, 0.02}).farLand, 35) << "a corner is a cape";
    EXPECT_THAT(refusal([] {
                    const Land off({{{{0, 0}, {NAN, 0}, {2, 2}}}});
                }),
                testing::HasSubstr("off the globe"));
}

TEST(Coast, WordsInGreekAndLatinTellTheKind) {
    EXPECT_EQ(kindIn("boreion akron"), PlaceKind::Cape);
    EXPECT_EQ(kindIn("sacrum promontorium"), PlaceKind::Cape);
    EXPECT_EQ(kindIn("σηνου ποταμου εκβολαι"), PlaceKind::Mouth);
    EXPECT_EQ(kindIn("mona nesos"), PlaceKind::Island);
    EXPECT_EQ(kindIn("londinion"), PlaceKind::Unknown);
    for (const char* town : {"horma", "sora", "sinai", "kapai"})
        EXPECT_EQ(kindIn(town), PlaceKind::Unknown) << town;
    EXPECT_EQ(kindIn("tou kata pharan akroteriou"), PlaceKind::Cape);
    EXPECT_EQ(kindIn("herakleia pros to akroterio"), PlaceKind::Unknown);
    EXPECT_EQ(kindIn("shore"), PlaceKind::Shore);
}

TEST(Coast, AHintTellsTheSettingButStaysInTheName) {
    EXPECT_EQ(kindIn("taurike khersonesos"), PlaceKind::Cape);
    EXPECT_EQ(kindNamedBy("khersonesos"), PlaceKind::Unknown);
    EXPECT_EQ(kindIn("rhenou potamou pegai"), PlaceKind::Source);
    EXPECT_EQ(kindNamedBy("pegai"), PlaceKind::River);
    EXPECT_EQ(settingOf(kindIn("kasion oros")), Setting::Inland);
}

TEST(Coast, WhatOneListShowsOfATypeHoldsOnlyThere) {
    const auto land = island();
    Catalogue places;
    std::vector<KnownSite> sites;
    for (std::size_t k = 0; k < 60; ++k) {
        const ModernPoint at = shoreAt(static_cast<double>(k) / 60);
        places.push_back({.id = std::to_string(k),
                          .readings = {{asAncient(plain(at))}},
                          .province = std::to_string(k / 10),
                          .type = "qa"});
        sites.push_back({k, at});
    }
    const auto kindsFrom = [&](int known) {
        return Kinds(places, *land, {sites.begin(), sites.begin() + known});
    };
    EXPECT_EQ(kindsFrom(6).of(9), PlaceKind::Shore);
    EXPECT_EQ(kindsFrom(6).of(59), PlaceKind::Unknown);
    EXPECT_EQ(kindsFrom(25).of(59), PlaceKind::Shore);
}

TEST(Coast, SettingsAreLearntAndPlacesObeyThem) {
    const auto land = island();
    Misses with;
    Misses without;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Simulation simulation = periplus(seed, everyThird);
        const Rectification result = rectified(simulation.places, {.land = land});
        const Rectification plainly = rectified(simulation.places);
        with.add(simulation, result);
        without.add(simulation, plainly);
        for (std::size_t i = 0; i < result.places.size(); ++i) {
            const PlaceResult& place = result.places[i];
            if (place.unit) {
                EXPECT_EQ(place.rectified, plainly.places[i].rectified);
                continue;
            }
            EXPECT_GE(land->at(place.rectified).inlandKm, -10);
            EXPECT_EQ(place.setting == Setting::Coast, i < 160);
            EXPECT_TRUE(i >= 160 || land->at(place.rectified).inlandKm <= 12);
        }
    }
    EXPECT_LT(median(with.km), 0.85 * median(without.km));
    EXPECT_NEAR(mean(with.inside), 0.8, 0.1);
}

TEST(Coast, PlacesFollowEachOtherAsInTheText) {
    // Steps of 11 km along a straight shore, which errors of 17 km reverse three times in ten.
    const auto land = std::make_shared<Land>(std::vector<Polygon>{{{{0, 40}, {20, 40}, {20, 48}, {0, 48}}}});
    for (const double direction : {1, -1}) {
        Random random(1);
        Catalogue places;
        for (int k = 0; k < 100; ++k) {
            const ModernPoint at{10 + direction * 0.13 * (k - 50), 40.02};
            const Pair ancient =
                Pair{1.3, 1.2} * plain(at) + Pair{20 + random.normal(0.26), random.normal(0.1) - 8};
            places.push_back({.id = std::to_string(k), .readings = {{asAncient(ancient)}}, .type = "coast"});
            if (k % 8 == 0)
                places.back().candidates = {{at}};
        }
        const auto reversed = [&](const Rectification& result) {
            int count = 0;
            for (std::size_t i = 1; i < places.size(); ++i)
                if (!result.places[i].match && !result.places[i - 1].match)
                    count +=
                        direction * (result.places[i].rectified.lon - result.places[i - 1].rectified.lon) < 0
                            ? 1
                            : 0;
            return count;
        };
        EXPECT_GE(reversed(rectified(places)), 12);
        EXPECT_LE(reversed(rectified(places, {.land = land})), 2);
    }
}

TEST(Coast, LostPlacesPullAnUnknownDistrictIntoPlace) {
    Misses with;
    Misses without;
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Simulation simulation = periplus(seed, [](ModernPoint at, int /*k*/) { return at.lon < 9; });
        with.add(simulation, rectified(simulation.places, {.land = island()}));
        without.add(simulation, rectified(simulation.places));
    }
    EXPECT_LT(median(with.km), 0.7 * median(without.km));
}

TEST(Coast, APlaceLiesInItsRoughSiteAndOnItsGround) {
    const auto land = island();
    Simulation simulation = periplus(1, [](ModernPoint at, int /*k*/) { return at.lon < 9; });
    const Rectification before = rectified(simulation.places, {.land = land});
    // The true site lies near a corner of the box, whose centre is at sea.
    const ModernPoint truth = simulation.truth[5].position;
    const Box box{{truth.lon - 0.1, truth.lat - 0.1}, {truth.lon + 0.6, truth.lat + 0.2}};
    simulation.places[5].box = box;
    for (const bool withLand : {true, false}) {
        const Rectification result = rectified(simulation.places, {.land = withLand ? land : nullptr});
        const PlaceResult& place = result.places[5];
        EXPECT_EQ(place.status, Status::Unidentified);
        EXPECT_LT(distanceKm(box.nearestTo(place.rectified), place.rectified), 5);
        EXPECT_THAT(Wording().sentences(place.remarks), testing::HasSubstr("too rough"));
        EXPECT_EQ(result.model.controls.size(), before.model.controls.size());
        EXPECT_EQ(Model(result.model)
                      .locate(std::find_if(result.model.places.begin(), result.model.places.end(),
                                           [](const ModelPlace& own) { return own.id == "5"; }) -
                              result.model.places.begin()),
                  place.rectified);
        if (withLand) {
            EXPECT_LT(std::abs(land->at(place.rectified).inlandKm), 8);
            EXPECT_LT(result.places[6].ellipse.major, before.places[6].ellipse.major)
                << "its neighbour gains too";
        }
    }
}

TEST(Coast, APredictionThatMissesItsBoxKnowsLittleOfWhereInItThePlaceLies) {
    const Box box{{10, 40}, {14, 43}};
    EXPECT_EQ(heldWithin(box, {{11, 41}, {100, 100}}).variance.lon, 100);
    EXPECT_NEAR(heldWithin(box, {{7, 41}, {100, 100}}).variance.lon, box.variance().lon, 2);
}

TEST(Coast, ACapeThatIsPartOfNoCoastIsNotDrawnToAnIslandsHeadland) {
    const Land land({{{{0, -10}, {20, -10}, {20, 10}, {0, 10}}}, {{{22, 0}, {25, -1}, {25, 1}}}});
    const Catalogue catalogue = {{.id = "1", .readings = {{{40, 0}}}, .name = "lanton akron"}};
    const OrderedPlaces places(catalogue);
    const Estimate predicted{{21, 0}, {square(300.0), square(300.0)}};
    const auto placedWith = [&](const std::vector<Periplus>& coasts) {
        const Coast coast(
            places, land, Kinds(places, land, {}), {}, [&](std::size_t) { return predicted; }, coasts);
        return coast.placeAlone({}, predicted).position.lon;
    };
    EXPECT_LT(placedWith({Periplus()}), 20.1);
    // A text without an order shows no coasts at all.
    EXPECT_GT(placedWith({}), 21.9);
}

TEST(Coast, AnIslandIsNotDrawnOnAnIsletThatIsKnownToBeAnother) {
    const auto isletAt = [](double lon) {
        return Polygon{{{lon, 0}, {lon + 0.07, 0}, {lon + 0.07, 0.07}, {lon, 0.07}}};
    };
    const Catalogue catalogue = {{.id = "1", .readings = {{{40, 0}}}, .name = "lanta nesos"},
                                 {.id = "2", .readings = {{{40.2, 0}}}, .name = "maura nesos"}};
    const OrderedPlaces places(catalogue);
    const Estimate predicted{{20.2, 0}, {square(40.0), square(40.0)}};
    const auto placedOn = [&](const Land& land, const std::vector<KnownSite>& sites) {
        const Coast coast(places, land, Kinds(places, land, sites), sites,
                          [&](std::size_t) { return predicted; });
        return coast.placeAlone({}, predicted);
    };
    const std::vector<KnownSite> known = {{1, {20.03, 0.03}}};
    const Land two({isletAt(20), isletAt(20.7)});
    EXPECT_LT(placedOn(two, {}).position.lon, 20.1);
    EXPECT_GT(placedOn(two, known).position.lon, 20.6);
    // With no other in reach, the ellipse does not shrink to the islet.
    EXPECT_EQ(placedOn(Land({isletAt(20)}), known).variance, predicted.variance);
}

TEST(Coast, ThePointsOfOneIslandLieOnOne) {
    std::vector<Polygon> polygons{{{{0, 36}, {14, 36}, {14, 44}, {0, 44}}}};
    for (const double west : {15.0, 15.5, 16.0})
        polygons.push_back({{{west, 40}, {west + 0.3, 40}, {west + 0.3, 40.5}, {west, 40.5}}});
    const auto land = std::make_shared<Land>(polygons);
    Random random(1);
    Catalogue places;
    const auto add = [&](ModernPoint at, const char* type) -> Place& {
        const Pair ancient =
            Pair{1.3, 1.2} * plain(at) + Pair{20 + random.normal(0.1), random.normal(0.1) - 8};
        return places.emplace_back(
            Place{.id = std::to_string(places.size()), .readings = {{asAncient(ancient)}}, .type = type});
    };
    for (int k = 0; k < 40; ++k) {
        const ModernPoint at{random.uniform(8, 13.5), random.uniform(37, 43)};
        add(at, "town").candidates = {{at}};
    }
    for (const ModernPoint at : {ModernPoint{15.1, 40.25}, {16.2, 40.25}, {15.65, 40.5}, {15.65, 40}})
        add(at, "islands");
    const auto islandsTaken = [&] {
        const Rectification result = rectified(places, {.land = land});
        std::set<long> taken;
        for (std::size_t i = 40; i < places.size(); ++i)
            taken.insert(std::lround((result.places[i].rectified.lon - 15.15) / 0.5));
        return taken.size();
    };
    EXPECT_GT(islandsTaken(), 1U);
    for (std::size_t i = 40; i < places.size(); ++i)
        places[i].island = "one";
    EXPECT_EQ(islandsTaken(), 1U);
}

TEST(Coast, IsDroppedWhereTheControlPointsContradictItAndByUnits) {
    const Catalogue places = periplus(1, everyThird).places;
    const Rectification result = rectified(places, {.land = island(2)});
    EXPECT_EQ(allOf<finding::CoastDropped>(result.findings).size(), 1U);
    EXPECT_EQ(result.places[1].rectified, rectified(places).places[1].rectified);
    EXPECT_EQ(rectified(places, {.prediction = Method::Units, .land = island()}).places[1].rectified,
              rectified(places, {.prediction = Method::Units}).places[1].rectified);
}

} // namespace
