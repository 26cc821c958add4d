#include "core/geo/ellipse.h"
#include "core/geo/hull.h"
#include "core/geo/neighbours.h"
#include "tests/support/expect.h"

using namespace ptolemy;

namespace {

TEST(Sphere, SineAndCosineAreAccurateAndExactAtRightAngles) {
    Pair found;
    for (int step = -8000; step <= 8000; ++step) {
        const double degrees = step * 0.0973;
        const long double radians = degrees * std::numbers::pi_v<long double> / 180;
        sinCosDegrees(degrees, found.lon, found.lat);
        ASSERT_NEAR(found.lon, static_cast<double>(std::sin(radians)), 4e-15) << degrees;
        ASSERT_NEAR(found.lat, static_cast<double>(std::cos(radians)), 4e-15) << degrees;
    }
    sinCosDegrees(-270, found.lon, found.lat);
    EXPECT_EQ(found, (Pair{1, 0}));
}

TEST(Neighbours, OfEquallyDistantPointsTheFirstIsTaken) {
    for (const double noise : {-1e-12, 1e-12}) {
        const NeighbourIndex index({{11, 40}, {9 + noise, 40}, {10, 40}, {10, 45}},
                                   NeighbourIndex::Ties::ByIndex);
        EXPECT_EQ(index.around(2, 1).at(0).index, 0U);
        EXPECT_EQ(index.nearest(Pair{10, 40}, 3).at(2).index, 1U);
        EXPECT_EQ(index.nearest(Pair{10, 40}, 9).size(), 4U);
    }
}

TEST(Sphere, GeodesicsAndTheirInverse) {
    EXPECT_NEAR(distanceKm({0, 0}, {0, 90}), 10001.966, 1e-3); // the quarter meridian of WGS 84
    const ModernPoint origin{179.5, -40};
    const ModernPoint there = displaced(origin, {300, -120});
    EXPECT_GT(there.lon, 180);
    EXPECT_NEAR(offsetKm(origin, there).lon, 300, 1e-6);
    EXPECT_NEAR(offsetKm(origin, there).lat, -120, 1e-6);
}

TEST(Sphere, CentralMeridianAvoidsTheWidestGap) {
    EXPECT_DOUBLE_EQ(centralMeridian({{-5, 0}, {75, 0}}), 35);
    EXPECT_DOUBLE_EQ(centralMeridian({{170, 0}, {-176, 0}, {178, 0}}), 177);
}

TEST(Ellipse, AzimuthRunsClockwiseFromNorth) {
    EXPECT_DOUBLE_EQ(Ellipse::fromCovariance({4, 1}, 0, 1).azimuth, 90);
    EXPECT_DOUBLE_EQ(Ellipse::fromCovariance({1, 4}, 0, 1).azimuth, 0);
    const Ellipse ellipse = Ellipse::fromCovariance({5, 5}, 4, 2);
    EXPECT_DOUBLE_EQ(ellipse.azimuth, 45);
    EXPECT_DOUBLE_EQ(ellipse.major, 6);
    EXPECT_DOUBLE_EQ(ellipse.minor, 2);
    for (const Pair point : ellipse.outline(7))
        EXPECT_NEAR(ellipse.reach(point), 1, 1e-12);
}

TEST(Hull, RoundingPutsNoPointBesideItsLine) {
    const auto at = [](double twelfths) { return Pair{61 + twelfths / 12, 37 + twelfths / 6}; };
    std::vector<Pair> points;
    for (int k = 0; k <= 20; ++k)
        points.push_back(at(k));
    EXPECT_EQ(Hull(points).corners(), (std::vector{at(0), at(20)}));
    EXPECT_EQ(Hull({at(1), at(1)}).corners().size(), 1U);
    const Hull triangle({at(0), at(20), {70, 37}});
    for (const Pair point : points) {
        EXPECT_FALSE(triangle.contains(point));
        EXPECT_FALSE(segmentsCross(at(0), at(20), point, {70, 37}));
    }
    EXPECT_TRUE(segmentsCross(at(0), at(20), {60, 39}, {70, 37}));
}

TEST(Hull, HoldsItsInteriorOnly) {
    const Hull hull({{0, 0}, {2, 0}, {1, 0}, {2, 2}, {0, 2}, {1, 1}, {0, 0}});
    EXPECT_EQ(hull.corners().size(), 4U);
    EXPECT_TRUE(hull.contains({1, 1.9}));
    EXPECT_FALSE(hull.contains({2, 2}));
    EXPECT_FALSE(hull.contains({3, 1}));
    EXPECT_FALSE(Hull({{0, 0}, {1, 1}, {2, 2}}).contains({1, 1}));
}

TEST(Neighbours, ReachAcrossTheAntimeridian) {
    const NeighbourIndex index({{170, 0}, {-179.9, 0}, {179.9, 0}});
    EXPECT_EQ(index.around(2, 1).at(0).index, 1U);
    EXPECT_EQ(index.nearest({0, 0}, 9).size(), 3U);
    EXPECT_TRUE(NeighbourIndex().nearest({0, 0}, 3).empty());
}

} // namespace
