#include "core/base/random.h"
#include "core/rotation/conditions.h"
#include "tests/support/expect.h"

#ifndef PTOLEMY_BARE_TOOLCHAIN
#include <proj.h>
#endif

using namespace ptolemy;
using testing::HasSubstr;

namespace {

AncientPoint anywhere(Random& random) {
    return {random.uniform(-180, 180), random.uniform(-85, 85)};
}

TEST(Rotation, AnticlockwiseIsPositive) {
    const AncientPoint turned = Rotation({0, 0}, 90).distort({10, 0});
    EXPECT_NEAR(turned.lon, 0, 1e-12);
    EXPECT_NEAR(turned.lat, 10, 1e-12);
}

TEST(Rotation, MatchesAValueFromProj) {
    const AncientPoint corrected = Rotation({18, 58.5}, -80).correct({30, 60.5});
    EXPECT_NEAR(corrected.lon, 14.5634676, 1e-7);
    EXPECT_NEAR(corrected.lat, 64.6898475, 1e-7);
}

TEST(Rotation, RoundTripsAtAnyAngle) {
    Random random(1);
    for (const double angle : {0.0, 1e-9, 90.0, 180.0, -180.0, 359.0}) {
        const Rotation rotation(anywhere(random), angle);
        const AncientPoint point = anywhere(random);
        EXPECT_LT(arcDegrees(plain(rotation.correct(rotation.distort(point))), plain(point)), 1e-12);
        EXPECT_LT(arcDegrees(plain(rotation.distort(rotation.pivot())), plain(rotation.pivot())), 1e-12);
    }
}

#ifndef PTOLEMY_BARE_TOOLCHAIN
TEST(Rotation, PipelineAgreesWithProj) {
    Random random(2);
    std::vector<AncientPoint> pivots = {{18, 58.5}, {90, 0},     {0, 90}, {30, -90},
                                        {180, 20},  {-180, -20}, {0, 0}};
    while (pivots.size() < 40)
        pivots.push_back(anywhere(random));
    for (const AncientPoint pivot : pivots)
        for (const bool inverse : {false, true}) {
            const Rotation rotation(pivot, random.uniform(-180, 180));
            const std::unique_ptr<PJ, decltype(&proj_destroy)> pipeline(
                proj_create(nullptr, rotation.pipeline(inverse).c_str()), proj_destroy);
            ASSERT_TRUE(pipeline) << rotation.pipeline(inverse);
            for (int i = 0; i < 10; ++i) {
                const AncientPoint point = anywhere(random);
                const PJ_XY theirs =
                    proj_trans(pipeline.get(), PJ_FWD, proj_coord(point.lon, point.lat, 0, 0)).xy;
                const AncientPoint ours = inverse ? rotation.distort(point) : rotation.correct(point);
                EXPECT_NEAR(longitudeNear(theirs.x, ours.lon), ours.lon, 1e-9);
                EXPECT_NEAR(theirs.y, ours.lat, 1e-9);
            }
        }
}
#endif

TEST(Rotation, RefusesAPivotOffTheGlobe) {
    EXPECT_THAT(support::refusal([] { return Rotation({0, 91}, 5); }), HasSubstr("91"));
    EXPECT_THAT(support::refusal([] { return Rotation({0, 0}, NAN); }), HasSubstr("angle"));
}

TEST(RotationConditions, DerivativesAgreeWithFiniteDifferences) {
    Random random(3);
    for (int trial = 0; trial < 60; ++trial) {
        const AncientPoint pivot = trial == 0   ? AncientPoint{0, 90}
                                   : trial == 1 ? AncientPoint{90, 0}
                                                : anywhere(random);
        const RotationUnknowns model{pivot,
                                     trial == 2 ? 180 : random.uniform(-180, 180),
                                     {random.uniform(-30, 30), random.uniform(-9, 9)},
                                     {1.3, 1.1}};
        const ModernPoint modern{random.uniform(-90, 90), random.uniform(-50, 50)};
        const AncientPoint observed =
            Rotation(pivot, model.angle).distort(asAncient(model.scales * plain(modern) + model.shift));
        RotationConditions::Derivatives derivatives;
        RotationConditions(model).corrections(observed, modern, &derivatives);
        for (int unknown = 0; unknown < RotationUnknowns::UnknownCount; ++unknown) {
            constexpr double h = 1e-6;
            const RotationUnknowns::Step step = h * RotationUnknowns::Step::Unit(unknown);
            const Pair slope = 0.5 / h *
                               (RotationConditions(model.moved(step)).corrections(observed, modern) -
                                RotationConditions(model.moved(-step)).corrections(observed, modern));
            EXPECT_NEAR(derivatives(0, unknown), slope.lon, 1e-5 * (1 + std::abs(slope.lon)))
                << trial << ' ' << unknown;
            EXPECT_NEAR(derivatives(1, unknown), slope.lat, 1e-5 * (1 + std::abs(slope.lat)))
                << trial << ' ' << unknown;
        }
    }
}

} // namespace
