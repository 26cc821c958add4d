#include "core/base/random.h"
#include "core/rotation/estimate.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::AllOf;
using testing::HasSubstr;

namespace {

constexpr Scales scales{1.35, 1.2};
constexpr Pair shift{21, -9};
constexpr Sigmas sigma{{12}, {8}};

/// Places about eight degrees from the pivot, on the side of the equator.
std::vector<RotationControl> planted(const Rotation& rotation, double noise, Random& random) {
    const AncientPoint pivot = rotation.pivot();
    std::vector<RotationControl> controls;
    for (int i = 0; i < 30; ++i) {
        const Pair before{pivot.lon + random.uniform(-9, 9),
                          pivot.lat - std::copysign(random.uniform(4, 12), pivot.lat)};
        const Pair error =
            noise * Pair{random.normal(sigma.lon.degrees()), random.normal(sigma.lat.degrees())};
        controls.push_back({std::to_string(i), asAncient(plain(rotation.distort(asAncient(before))) + error),
                            asModern((before - shift) / scales), sigma});
    }
    return controls;
}

RotationOptions withPriors() {
    return {.scales = {scales.lon, scales.lat},
            .shiftPrior = {ShiftPrior{shift.lon, {10}}, ShiftPrior{shift.lat, {10}}}};
}

TEST(RotationAdjustment, RecoversPlantedRotationsAnywhere) {
    Random random(1);
    std::vector<AncientPoint> pivots = {{90, 30}, {-90, 0}, {0, 90}, {45, -90}, {180, 40}, {-179.9, -10}};
    while (pivots.size() < 40)
        pivots.push_back({random.uniform(-180, 180), random.uniform(-75, 75)});
    for (const AncientPoint pivot : pivots)
        for (const double angle : {-80.0, 5.0, 179.0, 180.0, random.uniform(-170, -10)})
            for (const bool fixed : {false, true}) {
                RotationOptions options = withPriors();
                options.angle = fixed ? std::optional(angle) : std::nullopt;
                const RotationFit fit = adjustRotation(planted(Rotation(pivot, angle), 0, random), options);
                ASSERT_LT(arcDegrees(plain(fit.rotation.pivot()), plain(pivot)), 1e-6)
                    << pivot.lon << ' ' << pivot.lat << ' ' << angle;
                ASSERT_NEAR(std::remainder(fit.rotation.angle() - angle, 360), 0, 1e-6);
                ASSERT_TRUE(std::isfinite(fit.pivotSd.lon.value + fit.pivotEllipse.major));
            }
}

TEST(RotationAdjustment, FindsTheRestWhenPartIsGiven) {
    Random random(2);
    const std::vector<RotationControl> controls = planted(Rotation({40, 35}, 130), 0, random);
    const RotationFit aboutPivot = adjustRotation(controls, {.pivot = {40, 35}});
    EXPECT_NEAR(aboutPivot.rotation.angle(), 130, 1e-6);
    EXPECT_NEAR(aboutPivot.scales.lon, scales.lon, 1e-6);
    EXPECT_NEAR(aboutPivot.shift.lat, shift.lat, 1e-5);
    RotationOptions options = withPriors();
    options.pivot.lat = 35;
    EXPECT_NEAR(adjustRotation(controls, options).rotation.pivot().lon, 40, 1e-6);
}

TEST(RotationAdjustment, EllipseAndOverallTestKeepTheirLevels) {
    Random random(3);
    const Rotation truth({100, 40}, -60);
    constexpr int runs = 600;
    double covered = 0;
    double alarms = 0;
    for (int run = 0; run < runs; ++run) {
        RotationOptions options = withPriors();
        for (const Axis axis : axes)
            options.shiftPrior[axis] = {shift[axis] + random.normal(10 * minute), {10}};
        const RotationFit fit = adjustRotation(planted(truth, 1, random), options);
        const Pair off =
            1 / kmPerDegree * kmPerDegreeAt(40) * (plain(truth.pivot()) - plain(fit.rotation.pivot()));
        covered += fit.pivotEllipse.reach(off) <= 1 ? 1 : 0;
        alarms += fit.overall.passed() ? 0 : 1;
    }
    EXPECT_NEAR(covered / runs, 0.8, 0.05);
    EXPECT_NEAR(alarms / runs, 0.05, 0.027);
}

TEST(RotationAdjustment, SaysSoWhenThePivotIsOpen) {
    Random random(4);
    const RotationFit fit =
        adjustRotation(planted(Rotation({20, 50}, -80), 1, random), {.scales = {scales.lon, scales.lat}});
    EXPECT_TRUE(fit.weakPivot);
    EXPECT_GT(fit.pivotSd.lon.value, 120);
    EXPECT_NEAR(fit.s0, 1, 0.25);
}

TEST(RotationAdjustment, RefusesWhatItCannotSolve) {
    Random random(5);
    std::vector<RotationControl> controls = planted(Rotation({20, 50}, -80), 0, random);
    controls.resize(2);
    EXPECT_THAT(refusal([&] { adjustRotation(controls, {}); }),
                AllOf(HasSubstr("Too few"), HasSubstr("Ids: 0, 1.")));
    controls.assign(5, controls[0]);
    EXPECT_THAT(refusal([&] {
                    adjustRotation(controls, {.scales = {1, 1}});
                }),
                HasSubstr("does not converge"));
    EXPECT_THAT(refusal([&] {
                    adjustRotation(controls, {.scales = {0, 1}});
                }),
                HasSubstr("scale of longitude"));
    EXPECT_THAT(refusal([&] { adjustRotation(controls, {.angle = 0}); }), HasSubstr("no pivot"));
}

TEST(RotationEstimate, TakesPriorsFromUnturnedPlacesAndIgnoresBlunders) {
    Simulation simulation =
        simulate({.shiftScatter = {0, 0}, .misidentified = 0.05, .turnedShare = 0.4, .angle = 70}, 1);
    for (std::size_t i = 0; i < simulation.places.size(); ++i)
        simulation.places[i].turn = simulation.truth[i].turned ? 1 : 0;
    RecordingMonitor monitor;
    const RotationEstimate estimate = estimateRotation(simulation.places, {}, monitor);
    EXPECT_FALSE(estimate.fit.weakPivot);
    EXPECT_NEAR(estimate.fit.rotation.angle(), 70, 1);
    EXPECT_LT(arcDegrees(plain(estimate.fit.rotation.pivot()), plain(simulation.rotation.pivot())), 0.15);
    EXPECT_GT(estimate.excluded.size(), 8U);
    EXPECT_EQ(monitor.all<finding::PriorShift>().size(), 2U);
}

} // namespace
