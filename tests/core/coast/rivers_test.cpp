#include "core/identification/mouths.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;

namespace {

TEST(Course, TheStemIsTheLongestWayThroughPiecesArmsAndGaps) {
    std::vector<Pair> points;
    for (const int k : {7, 8, 9, 10, 11, 12, 4, 3, 2, 1, 0})
        points.push_back({10 + 0.1 * k, 45});
    points.insert(points.end(), {{10.3, 45.08}, {10.3, 45.16}});
    std::vector<double> stem;
    for (const std::size_t k : stemThrough(points))
        stem.push_back(points[k].lon);
    EXPECT_EQ(stem.size(), 11U);
    EXPECT_TRUE(std::ranges::is_sorted(stem) || std::ranges::is_sorted(stem, std::greater()));
    EXPECT_EQ(stemThrough({{1, 1}}).size(), 1U);
    EXPECT_TRUE(stemThrough({}).empty());
}

TEST(Course, IsThinnedAndFilledWithoutLeavingItsLine) {
    const Course bent = {{10, 45}, {11, 45}, {11, 46}};
    const Course dense = densified(bent, 5);
    EXPECT_GT(dense.size(), 35U);
    EXPECT_NEAR(lengthKm(dense), lengthKm(bent), 0.1);
    EXPECT_EQ(simplified(dense, 1).size(), 3U);
    EXPECT_LT(arcKm(nearestOn(bent, {10.4, 44}), ModernPoint{10.4, 45}), 0.01);
}

TEST(Rivers, TheirPointsLieOnTheLineInTheirOrderWithEllipsesAlongIt) {
    Catalogue places = support::simulate(support::Scenario{.identified = 80}.clean(), 2).places;
    // It flows west, 60 km north of where Ptolemy has it.
    const Course course = {{6, 45.5}, {14, 45.5}};
    const std::size_t first = places.size();
    for (const double lon : {7.0, 9.0, 10.5, 12.0, 13.5})
        places.push_back({.id = "river " + std::to_string(places.size()),
                          .readings = {{{1.35 * lon + 21, 1.2 * 45 - 9}}},
                          .kind = lon > 13 ? PlaceKind::Source : PlaceKind::Bend,
                          .river = {"r", {}, course}});
    for (const Method method : {Method::Collocation, Method::Units}) {
        const Rectification result = support::rectified(places, {.prediction = method});
        for (std::size_t i = first; i < places.size(); ++i) {
            const PlaceResult& place = result.places[i];
            EXPECT_NEAR(place.rectified.lat, 45.5, 1e-6);
            EXPECT_GT(std::abs(place.expected.position.lat - 45.5), 0.01);
            if (method == Method::Units)
                continue;
            EXPECT_TRUE(i == first || place.rectified.lon > result.places[i - 1].rectified.lon);
            if (i + 1 == places.size())
                EXPECT_NEAR(place.rectified.lon, 14, 0.01);
            else
                EXPECT_TRUE(std::abs(place.ellipse.azimuth - 90) < 5 &&
                            place.ellipse.major > 2 * place.ellipse.minor);
        }
    }
}

TEST(Rivers, APointFarToOneSideIsNotTakenForTheLowest) {
    Catalogue places = support::simulate(support::Scenario{.identified = 80}.clean(), 2).places;
    const Course course = {{6, 45}, {14, 45}};
    for (const Pair at : {Pair{6.5, 45}, {7.5, 45}, {9, 45}, {11, 45}, {13.5, 45}, {9.2, 42}})
        places.push_back({.id = "fork " + std::to_string(places.size()),
                          .readings = {{{1.35 * at.lon + 21, 1.2 * at.lat - 9}}},
                          .kind = PlaceKind::Branch,
                          .river = {"r", {}, course}});
    const Rectification result = support::rectified(places, {.prediction = Method::Collocation});
    EXPECT_GT(result.places.back().rectified.lon, result.places[places.size() - 5].rectified.lon);
}

TEST(Rivers, EachMouthGetsItsOwnAndOneThatIsGoneGetsNone) {
    const Land land({{{{0, 40}, {12, 40}, {12, 44}, {0, 44}}}});
    Entry river{{{6, 42}}};
    river.ends = {{5.5, 40.03}, {6.5, 40.03}, {6, 43}};
    std::vector<Mouth> mouths;
    // All predictions lie 25 km too far east, and the last row repeats the first.
    for (const double lon : {5.5, 6.0, 6.5, 5.5})
        mouths.push_back({{lon + 20, 41}, {{lon + 0.3, 40.1}, {900, 900}}});
    const std::vector<SitePosition> found = positionsOfMouths(mouths, river, &land);
    for (const auto& [m, lon] : {std::pair(0, 5.5), {2, 6.5}, {3, 5.5}}) {
        EXPECT_EQ(found[m].basis, Proposal::Basis::Shore);
        EXPECT_NEAR(found[m].position.lon, lon, 0.05);
    }
    EXPECT_EQ(found[1].basis, Proposal::Basis::Unplaced);
    EXPECT_TRUE(found[1].box);
}

} // namespace
