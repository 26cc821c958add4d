#include "core/base/random.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::AllOf;
using testing::Ge;
using testing::Le;

namespace {

TEST(Ellipses, ThreeControlPointsShowNothingOfTheErrors) {
    const Catalogue places = {{"a", {{{34.5, 45.5}}}, {{{10, 44}}}},
                              {"b", {{{38.25, 45.75}}}, {{{13, 44.4}}}},
                              {"c", {{{36.5, 48}}}, {{{11.2, 45.9}}}},
                              {"lost", {{{36, 46.5}}}}};
    const Rectification result = rectified(places);
    EXPECT_GT(result.places.back().ellipse.minor, 20);
    EXPECT_GT(result.expectedErrorKm.value_or(0), 15);
    EXPECT_FALSE(allOf<finding::PredictionChosen>(result.findings).at(0).tried);
}

TEST(Ellipses, HoldTheirShareOnTheShoreAndOffIt) {
    for (const double factor : {1.0, 2.0}) {
        Random random(1);
        std::vector<Outcome> outcomes(2000);
        for (std::size_t c = 0; c < outcomes.size(); ++c) {
            const double sigma = c % 2 == 0 ? 10 * factor : 10;
            outcomes[c] = {c,          0, 1, {{}, {100, 100}}, {random.normal(sigma), random.normal(sigma)},
                           c % 2 == 0, c};
        }
        const Calibration calibration = calibrate(outcomes, 0.8, 1);
        // The radius that holds 80% of a normal distribution in the plane.
        EXPECT_NEAR(calibration.ellipseFor(outcomes[0].estimate).major, 17.9, 1);
        EXPECT_NEAR(calibration.ellipseFor(outcomes[0].estimate, true).major, 17.9 * factor, factor);
    }
}

TEST(Ellipses, ProvincesThatErrAsOneCountAsOneTrial) {
    const auto radiusIf = [](bool alike) {
        std::vector<Outcome> outcomes(600);
        for (std::size_t c = 0; c < outcomes.size(); ++c)
            outcomes[c] = {c,
                           0,
                           1.0 / 30,
                           {{}, {1, 1}},
                           {studentRadius(static_cast<double>(c) / 600), 0},
                           false,
                           alike ? c / 30 : c % 20};
        return calibrate(outcomes, 0.8, 1).knots.front().radius / studentRadius(0.8);
    };
    EXPECT_NEAR(radiusIf(false), 1, 0.02);
    EXPECT_GT(radiusIf(true), 1.1);
}

TEST(Ellipses, HoldTheirShareHoweverTheControlPointsLie) {
    for (const Arrangement arrangement :
         {Arrangement::Everywhere, Arrangement::Road, Arrangement::Corner, Arrangement::Clusters}) {
        Misses misses;
        for (const std::size_t controls : {4, 12, 40})
            for (std::uint64_t seed = 0; seed < 20; ++seed) {
                const Simulation simulation = simulateArranged(arrangement, controls, true, seed);
                misses.add(simulation, rectified(simulation.places));
            }
        EXPECT_THAT(mean(misses.inside), AllOf(Ge(0.72), Le(0.9))) << static_cast<int>(arrangement);
    }
}

TEST(Ellipses, NarrowOnlyWhereTheControlPointsShowAPlainMap) {
    for (const bool units : {true, false}) {
        Misses misses;
        std::vector<double> structures;
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            const Simulation simulation = simulateArranged(Arrangement::Road, 60, units, seed);
            const Rectification result = rectified(simulation.places);
            misses.add(simulation, result);
            structures.push_back(result.model.structure());
        }
        EXPECT_NEAR(median(structures), units ? 1 : 0, 0.1);
        EXPECT_THAT(mean(misses.inside), AllOf(Ge(0.72), Le(0.9))) << units;
    }
}

TEST(Ellipses, ThreeCloseControlPointsDoNotSetTheScales) {
    Misses misses;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        const Simulation simulation = simulateArranged(Arrangement::Corner, 3, false, seed);
        misses.add(simulation, rectified(simulation.places));
    }
    EXPECT_LT(median(misses.km), 40) << "their own scales miss by about 70 km";
}

TEST(Ellipses, ARoadDrawsAWarningAndPlacesBesideItAreNotFlungAway) {
    Misses ours;
    Misses units;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        const Simulation simulation = simulateArranged(Arrangement::Road, 40, false, seed);
        const Rectification result = rectified(simulation.places);
        EXPECT_TRUE(allOf<finding::ThinGeometry>(result.findings).at(0).onALine);
        ours.add(simulation, result);
        units.add(simulation, rectified(simulation.places, {.prediction = Method::Units}));
    }
    EXPECT_LE(median(ours.km), 1.1 * median(units.km));
    EXPECT_GE(mean(ours.inside), 0.72);
}

TEST(Ellipses, TheExpectedErrorIsThatOfTheLostPlaces) {
    for (const Arrangement arrangement : {Arrangement::Everywhere, Arrangement::Clusters}) {
        Misses misses;
        std::vector<double> expected;
        for (std::uint64_t seed = 0; seed < 8; ++seed) {
            const Simulation simulation = simulateArranged(arrangement, 80, true, seed);
            const Rectification result = rectified(simulation.places);
            misses.add(simulation, result);
            expected.push_back(result.expectedErrorKm.value_or(0));
        }
        EXPECT_THAT(median(expected) / median(misses.km), AllOf(Ge(0.7), Le(1.4)));
    }
    EXPECT_FALSE(rectified(simulate({.identified = 30}, 1).places).expectedErrorKm);
}

TEST(Ellipses, ARefusedIdentificationHasNoSayInItsOwnPlace) {
    Catalogue places = scotland();
    const std::size_t clota = indexOf(places, "4");
    const ModernPoint truth = places[clota].candidates.at(0).position;
    places[clota].candidates.resize(1);
    places[clota].candidates[0].position.lat -= 2;
    const PlaceResult place = rectified(places).places[clota];
    EXPECT_EQ(place.status, Status::GrossError);
    EXPECT_EQ(place.turn, 1);
    EXPECT_LE(place.ellipse.normalisedDistance(offsetKm(place.rectified, truth)), 1);
}

} // namespace
