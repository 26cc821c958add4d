#include "core/base/random.h"
#include "core/rectify/rectify.h"
#include "core/rectify/scribal_errors.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::AllOf;
using testing::HasSubstr;

namespace {

Rectification run(const Catalogue& places, const RectifySettings& settings = {}) {
    Monitor silent;
    return rectify(places, settings, silent);
}

/// All that a user sees of each place, by id.
std::map<std::string, std::tuple<std::string, std::string, ModernPoint, double, double>>
digest(const Catalogue& places, const RectifySettings& settings) {
    const Rectification result = run(places, settings);
    decltype(digest(places, settings)) byId;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const PlaceResult& place = result.places[i];
        byId[places[i].id] = {place.unit ? result.units[*place.unit].name
                                         : Wording().sentences(place.remarks),
                              place.match ? places[i].candidates[place.match->candidate].name : "",
                              place.rectified, place.ellipse.major, place.match ? place.match->support : -1};
    }
    return byId;
}

TEST(Rectify, RecoversPlantedUnitsAndEveryUnitPassesItsTests) {
    constexpr int seeds = 6;
    Recovery total;
    for (int seed = 1; seed <= seeds; ++seed) {
        const Simulation simulation = simulate({}, seed);
        const Rectification result = run(simulation.places);
        EXPECT_EQ(result.firstRotation().angle(), 0);
        for (std::size_t u = 0; u < result.units.size(); ++u) {
            const Unit& unit = result.units[u];
            EXPECT_TRUE(unit.overall.passed() && unit.individual.passed() && unit.members.size() >= 3);
            EXPECT_TRUE(u == 0 || unit.centre.lat <= result.units[u - 1].centre.lat);
        }
        for (const PlaceResult& place : result.places)
            EXPECT_TRUE(place.unit || !Wording().sentences(place.remarks).empty());
        const Recovery recovery = recoveryOf(simulation, result);
        total.rand += recovery.rand / seeds;
        total.soundAssigned += recovery.soundAssigned / seeds;
        total.grossRefused += recovery.grossRefused / seeds;
        total.contestedRight += recovery.contestedRight / seeds;
    }
    // Six seeds guard against a breakdown. The targets themselves are measured by benchmarks/accuracy.
    EXPECT_GT(total.rand, 0.8);
    EXPECT_GT(total.soundAssigned, 0.95);
    EXPECT_GT(total.grossRefused, 0.9);
    EXPECT_GT(total.contestedRight, 0.95);
}

TEST(Rectify, OnePlantedUnitComesBackAsOne) {
    for (const std::size_t count : {12, 40, 150})
        for (int seed = 1; seed <= 4; ++seed) {
            const Scenario scenario = Scenario{.identified = count, .placesPerUnit = 1000}.clean();
            EXPECT_EQ(run(simulate(scenario, seed).places).units.size(), 1U) << count << ' ' << seed;
        }
}

TEST(Rectify, ErrorFreeDataComeBackExactly) {
    const Simulation simulation = simulate(
        Scenario{.identified = 30, .unidentified = 20, .placesPerUnit = 30, .noise = {}, .rounded = false}
            .clean(),
        1);
    const Rectification result = run(simulation.places);
    EXPECT_NEAR(result.fittedScales.lon, 1.35, 1e-9);
    for (std::size_t i = 0; i < simulation.places.size(); ++i) {
        EXPECT_LT(distanceKm(result.places[i].rectified, simulation.truth[i].position), 0.01);
        EXPECT_GT(result.places[i].ellipse.minor, 0);
    }
}

TEST(Rectify, IndependentOfThreadsAndRowOrder) {
    Catalogue places =
        simulate({.identified = 120, .unidentified = 40, .turnedShare = 0.3, .angle = -100}, 2).places;
    const auto first = digest(places, {.threads = 1});
    EXPECT_EQ(digest(places, {.threads = 3}), first);
    Random random(1);
    random.shuffle(places);
    for (Place& place : places)
        random.shuffle(place.candidates);
    EXPECT_EQ(digest(places, {}), first);
}

TEST(Rectify, HoldsAcrossTheAntimeridianInEitherFrame) {
    for (const double lon : {179.0, 118.0}) {
        const Simulation simulation =
            simulate(Scenario{.identified = 100, .unidentified = 60, .centre = {lon, -30}}.clean(), 3);
        const Rectification result = run(simulation.places);
        EXPECT_GT(recoveryOf(simulation, result).soundAssigned, 0.9);
        for (std::size_t i = 0; i < simulation.places.size(); ++i) {
            EXPECT_LT(distanceKm(result.places[i].rectified, simulation.truth[i].position), 300);
            EXPECT_LE(std::abs(result.places[i].rectified.lon), 180);
        }
    }
}

TEST(Rectify, RegionsHaveScalesOfTheirOwn) {
    Catalogue places = simulate(Scenario{.identified = 150}.clean(), 1).places;
    for (Place place :
         simulate(Scenario{.identified = 150, .centre = {40, 35}, .scales = {1.6, 1.0}}.clean(), 2).places) {
        place.id += "east";
        place.region = "east";
        places.push_back(place);
    }
    places.push_back({"lone", {{{36, 45}}}, {{{11, 45}}}, false, "tiny"});
    const Rectification result = run(places);
    ASSERT_EQ(result.regions.size(), 3U);
    EXPECT_NEAR(result.regions[0].scales.lon, 1.35, 0.1);
    EXPECT_NEAR(result.regions[1].scales.lon, 1.6, 0.1);
    EXPECT_NEAR(result.regions[1].scales.lat, 1.0, 0.1);
    EXPECT_EQ(result.places.back().status, Status::Unassigned);
}

TEST(Rectify, ACollapsedScaleGetsAStandInAndAWarning) {
    RecordingMonitor monitor;
    const Rectification unturned = rectify(scotland(), {.rotate = false}, monitor);
    EXPECT_FALSE(monitor.all<finding::ScaleCollapsed>().empty());
    EXPECT_GT(std::min(unturned.fittedScales.lon, unturned.fittedScales.lat), 0.4);

    Catalogue places = simulate(Scenario{.identified = 150}.clean(), 1).places;
    for (int i = 0; i < 12; ++i)
        places.push_back({std::to_string(i),
                          {{{50 + 0.01 * (i % 5), 40 + 0.01 * (i % 3)}}},
                          {{{20 + 0.3 * i, 42 - 0.2 * i}}},
                          false,
                          "junk"});
    EXPECT_NEAR(rectify(places, {.rotate = false}, monitor).fittedScales.lon, 1.35, 0.1);
    EXPECT_EQ(monitor.all<finding::Unrelated>().at(0).region, "junk");
}

TEST(Rectify, FindsAPlantedTurnAndSidesUnidentifiedPlaces) {
    const Simulation simulation = simulate(Scenario{.identified = 200,
                                                    .unidentified = 100,
                                                    .shiftScatter = {0.2, 0.15},
                                                    .turnedShare = 0.25,
                                                    .angle = -55}
                                               .clean(),
                                           1);
    const Rectification result = run(simulation.places);
    EXPECT_NEAR(result.firstRotation().angle(), -55, 5);
    EXPECT_GT(recoveryOf(simulation, result).rightSide, 0.9);
    EXPECT_EQ(run(simulation.places, {.rotate = false}).firstRotation().angle(), 0);
}

TEST(Rectify, AnUnturnedIslandDoesNotSpoilTheTurn) {
    Simulation simulation =
        simulate(Scenario{.identified = 150, .shiftScatter = {}, .turnedShare = 0.4, .angle = 80}.clean(), 1);
    const ModernPoint island{13.5, 48.4};
    simulation.places.push_back(
        {"island", {{asAncient(Scenario().scales * plain(island) + Scenario().shift)}}, {{island}}});
    const Rectification result = run(simulation.places);
    EXPECT_NEAR(result.firstRotation().angle(), 80, 2);
    EXPECT_EQ(result.places.back().turn, 0);
}

TEST(Rectify, ExplainsAPlantedMiscopy) {
    Catalogue places =
        simulate(Scenario{.identified = 40, .placesPerUnit = 40, .noise = {0.05, 0.05}}.clean(), 1).places;
    places[0].readings[0].position.lat += 3;
    places[1].readings[0].position = {places[1].preferred().lon + 2.5, places[1].preferred().lat - 2.5};
    const Rectification result = run(places);
    EXPECT_EQ(allOf<remark::Miscopied>(result.places[0].remarks).at(0).axis, Axis::Lat);
    EXPECT_EQ(result.places[1].status, Status::GrossError);
    EXPECT_TRUE(allOf<remark::Miscopied>(result.places[1].remarks).empty());
}

TEST(ScribalErrors, AreKnownByTheirKinds) {
    const auto errorFor = [](double transmitted, double original) -> std::optional<ScribalError> {
        for (const Conjecture& conjecture : conjecturesFor(transmitted, false))
            if (std::abs(conjecture.degrees - original) < 1e-9)
                return conjecture.error;
        return std::nullopt;
    };
    EXPECT_EQ(errorFor(51.5, 54.5), ScribalError::ConfusedNumeral); // Α for Δ
    EXPECT_EQ(errorFor(50.25, 57.25), ScribalError::LostNumeral);
    EXPECT_EQ(errorFor(dm(51, 20), dm(51, 50)), ScribalError::LostFraction);
    EXPECT_EQ(errorFor(23, dm(20, 20)), ScribalError::FractionAsNumeral);
    EXPECT_FALSE(errorFor(51.5, dm(54, 20)));
}

TEST(Rectify, RefusesWithTheCause) {
    Catalogue places = scotland();
    RectifySettings settings = paperSettings();
    settings.referenceUnit = "Al9";
    EXPECT_THAT(refusal([&] { run(places, settings); }), AllOf(HasSubstr("Al9"), HasSubstr("Al1, Al2")));
    EXPECT_THAT(refusal([&] {
                    run(places, {.sigma = {ArcMinutes{0}, {}}});
                }),
                HasSubstr("sigma of longitude"));
    EXPECT_THAT(refusal([&] { run(places, {.levels = {.overall = 1}}); }), HasSubstr("significance level"));
    places.resize(4);
    EXPECT_THAT(refusal([&] { run(places, paperSettings()); }), HasSubstr("none of the given units"));
    places.resize(2);
    EXPECT_THAT(refusal([&] { run(places); }), AllOf(HasSubstr("Too few"), HasSubstr("Ids: 1, 2.")));
}

TEST(Rectify, DegenerateGeometryGivesFiniteNumbersOrARefusal) {
    Random random(1);
    int solved = 0;
    for (int trial = 0; trial < 120; ++trial) {
        // Coincident places, places on one line, and places that agree on nothing, in small numbers.
        Catalogue places;
        const Pair extent{trial % 2 * 3.0, trial % 3 * 2.0};
        for (int i = 0; i < 4 + trial % 11; ++i) {
            const Pair modern = Pair{10, 40} + extent * Pair{random.uniform(), random.uniform()};
            const double noise = trial % 5 * 0.4;
            places.push_back(
                {std::to_string(i),
                 {{asAncient(1.3 * modern + Pair{20 + random.normal(noise), random.normal(noise)})}}});
            if (i > 0)
                places.back().candidates = {{asModern(modern)}};
        }
        refusal([&] {
            for (const PlaceResult& place : run(places).places)
                EXPECT_TRUE(std::isfinite(sum(plain(place.rectified)) + place.ellipse.major +
                                          place.ellipse.azimuth) &&
                            place.ellipse.minor > 0)
                    << trial;
            ++solved;
        });
    }
    EXPECT_GT(solved, 100);
}

TEST(Rectify, StopsWhenCancelled) {
    struct Cancelling : Monitor {
        bool cancelled() const override { return true; }
    } monitor;
    EXPECT_THROW(rectify(simulate({}, 1).places, {}, monitor), Cancelled);
}

} // namespace
