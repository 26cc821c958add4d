#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

Miss missOfSite(const PlaceResult& place) {
    return place.expected.judge(place.match.value_or(Match()).position);
}

TEST(Fit, IsTheTailOfStudentsDistributionAndFallsWithTheMiss) {
    const Expected round{{10, 45}, {10, 10, 0}};
    EXPECT_NEAR(round.judge(displaced(round.position, {60, 0})).fit, 0.01, 1e-4);
    EXPECT_NEAR(round.judge(round.position).fit, 1, 1e-9);
    const Expected narrow{{10, 45}, {50, 4, 90}};
    const Miss across = narrow.judge(displaced(narrow.position, {0, 30}));
    EXPECT_NEAR(across.km, 30, 0.01);
    EXPECT_FALSE(across.contradicts());
    EXPECT_GT(across.fit, narrow.judge(displaced(narrow.position, {31, 0})).fit);
}

/// Of the true sites of the identified places, or of the lost ones, on three simulated maps.
std::vector<double> fitsOf(Pair shiftScatter, bool identified) {
    std::vector<double> fits;
    for (const std::uint64_t seed : {1, 2, 3}) {
        const Simulation simulation = simulate(
            Scenario{.identified = 250, .unidentified = 250, .shiftScatter = shiftScatter}.clean(), seed);
        const Rectification result = rectified(simulation.places);
        for (std::size_t i = 0; i < result.places.size(); ++i)
            if (result.places[i].match.has_value() == identified)
                fits.push_back(result.places[i].expected.judge(simulation.truth[i].position).fit);
    }
    return fits;
}

TEST(Fit, IsCalibratedForWithheldPlacesAndForControlPoints) {
    // Where the shift jumps by a degree from unit to unit, the errors are more peaked than Student's, and
    // their tail is heavier. docs/benchmarks.md has the figures.
    for (const auto& [shiftScatter, mostContradicted] : {std::pair(Pair{0.3, 0.2}, 0.01), {{0.9, 0.6}, 0.05}})
        for (const bool identified : {false, true}) {
            const std::vector<double> fits = fitsOf(shiftScatter, identified);
            EXPECT_NEAR(median(fits), 0.5, 0.15);
            EXPECT_NEAR(quantile(fits, 0.2), 0.2, 0.08);
            EXPECT_GT(quantile(fits, mostContradicted), Miss::leastFit);
        }
}

TEST(Fit, OwesNothingToThePlacesOwnIdentification) {
    Catalogue places = simulate(Scenario{.identified = 200}.clean(), 4).places;
    const Rectification with = rectified(places);
    ASSERT_TRUE(with.places[17].unit);
    places[17].candidates.clear();
    EXPECT_LT(distanceKm(with.places[17].expected.position, rectified(places).places[17].rectified), 2);
}

TEST(Fit, AloneDecidesWhetherAConjectureIsOffered) {
    Catalogue places = simulate(Scenario{.identified = 200}.clean(), 5).places;
    places[9].readings[0].position.lat += 6;
    const Rectification result = rectified(places);
    EXPECT_TRUE(missOfSite(result.places[9]).contradicts());
    EXPECT_NEAR(allOf<remark::WouldAgree>(result.places[9].remarks).at(0).slip.emendedText.lat,
                places[9].preferred().lat - 6, 1.01);
    for (const PlaceResult& place : result.places)
        EXPECT_TRUE(allOf<remark::WouldAgree>(place.remarks).empty() || missOfSite(place).contradicts());
}

TEST(Fit, KnowsNothingOfShuffledOrOfThreePlaces) {
    const Catalogue places = simulate(Scenario{.identified = 100}.clean(), 6).places;
    for (const Catalogue& nonsense : {shuffled(places, 1), Catalogue(places.begin(), places.begin() + 3)})
        for (const PlaceResult& place : rectified(nonsense).places)
            EXPECT_FALSE(missOfSite(place).contradicts());
}

TEST(Regions, ADecisionChangesNoUnitOfAnotherRegion) {
    Catalogue places;
    for (const int part : {0, 1, 2})
        for (Place place :
             simulate({.identified = 60, .unidentified = 20, .centre = {-5.0 + 35 * part, 35}}, part)
                 .places) {
            place.id = std::to_string(part) + place.id;
            place.province = std::to_string(part);
            places.push_back(place);
        }
    const Rectification before = rectified(places);
    ASSERT_EQ(before.regions.size(), 3U);
    // So few are left that the first region has no scales of its own.
    for (std::size_t i = 5; i < 80; ++i)
        places[i].candidates.clear();
    const Rectification after = rectified(places);
    const auto fellowsOf = [](const Rectification& result, std::size_t i) {
        const std::optional<std::size_t>& unit = result.places[i].unit;
        return unit ? result.units[*unit].members : std::vector<std::size_t>();
    };
    for (std::size_t i = 80; i < places.size(); ++i) {
        EXPECT_EQ(after.places[i].status, before.places[i].status);
        EXPECT_EQ(fellowsOf(after, i), fellowsOf(before, i));
    }
}

TEST(LeavingOutUnits, GivesTheScatterThatTheAngleReallyHas) {
    std::vector<double> byPlaces;
    std::vector<double> byUnits;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        Simulation simulation =
            simulate(Scenario{.identified = 160, .turnedShare = 0.6, .angle = -80}.clean(), seed);
        for (std::size_t i = 0; i < simulation.places.size(); ++i)
            simulation.places[i].turn = simulation.truth[i].turned ? 1 : 0;
        const TurnedBlock block = rectified(simulation.places, {.turnedKnown = true}).turns.at(0);
        const double error = std::abs(block.rotation.angle() + 80);
        byPlaces.push_back(error / block.estimate.value_or(RotationEstimate()).fit.angleSd.degrees());
        byUnits.push_back(error / block.byUnits.value_or(finding::RotationByUnits()).angleSd.degrees());
    }
    // Half of all normal errors are within 0.67 standard deviations.
    EXPECT_GT(median(byPlaces), 1.2);
    EXPECT_THAT(median(byUnits), testing::AllOf(testing::Gt(0.3), testing::Lt(1.2)));
}

TEST(LeavingOutUnits, SaysNothingOfASingleUnit) {
    const Rectification one =
        rectified(simulate(Scenario{.identified = 40, .shiftScatter = {0, 0}}.clean(), 1).places);
    ASSERT_LT(one.units.size(), 3U);
    EXPECT_FALSE(one.regions.at(0).scaleSdByUnits);
    const Region many = rectified(scotland(), paperSettings()).regions.at(0);
    EXPECT_GT(many.scaleSdByUnits.value_or(Pair()).lon, 0.5 * many.adjusted.sd.lon);
}

} // namespace
