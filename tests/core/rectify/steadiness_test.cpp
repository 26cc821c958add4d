#include "core/base/random.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

TEST(Steadiness, NewIdsChangeNothing) {
    Catalogue places = simulate({.unidentified = 40}, 3).places;
    const Rectification before = rectified(places);
    Random random(1);
    for (std::size_t i = places.size(); i > 1; --i)
        std::swap(places[i - 1].id, places[random.below(i)].id);
    const Rectification after = rectified(places);
    EXPECT_EQ(unitsOf(after), unitsOf(before));
    for (std::size_t i = 0; i < places.size(); ++i)
        EXPECT_EQ(after.places[i].rectified, before.places[i].rectified);
}

// Dense places on Ptolemy's grid have many neighbours that are exactly as far away as others.
TEST(Steadiness, TheDigitsThatACsvFileDropsChangeNothing) {
    Catalogue places = simulate({.identified = 400, .unidentified = 60, .spacingKm = 15}, 5).places;
    const Rectification before = rectified(places);
    for (const double step : {1e-13, -3e-13}) {
        for (Place& place : places)
            for (Candidate& candidate : place.candidates)
                candidate.position.lon *= 1 + step;
        const Rectification after = rectified(places);
        double farthestKm = 0;
        for (std::size_t i = 0; i < places.size(); ++i)
            farthestKm =
                std::max(farthestKm, distanceKm(after.places[i].rectified, before.places[i].rectified));
        EXPECT_LT(farthestKm, 1e-5);
    }
}

TEST(Steadiness, ARemovalLeavesDistantUnitsAlone) {
    const Simulation simulation = simulate({.identified = 500}, 4);
    const std::vector<int> before = unitsOf(rectified(simulation.places));
    std::vector<double> rands;
    for (std::size_t removed = 0; removed < 4; ++removed) {
        Catalogue places = simulation.places;
        places[removed].candidates.clear();
        const std::vector<int> after = unitsOf(rectified(places));
        std::array<std::vector<int>, 2> far;
        for (std::size_t i = 0; i < places.size(); ++i)
            if (distanceKm(simulation.truth[i].position, simulation.truth[removed].position) > 500) {
                far[0].push_back(before[i]);
                far[1].push_back(after[i]);
            }
        rands.push_back(adjustedRand(far[0], far[1]));
    }
    EXPECT_GE(mean(rands), 0.95);
}

TEST(Steadiness, SupportIsTheShareOfTrueCompanions) {
    SupportBands bands;
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        const Simulation simulation = simulate({}, seed);
        bands.add(rectified(simulation.places), simulation);
    }
    for (std::size_t band = 2; band < bands.support.size(); ++band)
        EXPECT_NEAR(mean(bands.kept[band]), mean(bands.support[band]), 0.12) << band;
}

} // namespace
