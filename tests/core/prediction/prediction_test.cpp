#include "core/base/random.h"
#include "core/prediction/context.h"
#include "core/prediction/mapping.h"
#include "core/validation/cross_validation.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// Places under a smooth warp, of which the first `identified` have an identification, one in ten wrong.
Simulation warped(std::size_t identified, std::uint64_t seed) {
    Simulation simulation = simulate(Scenario{.identified = identified,
                                              .unidentified = 200,
                                              .shiftScatter = {},
                                              .noise = {0.08, 0.06},
                                              .misidentified = 0.1}
                                         .clean(),
                                     seed);
    for (std::size_t i = 0; i < simulation.places.size(); ++i) {
        const ModernPoint at = simulation.truth[i].position;
        AncientPoint& ancient = simulation.places[i].readings[0].position;
        ancient = asAncient(plain(ancient) + Pair{0.9 * std::sin(at.lat), 0.5 * std::cos(0.7 * at.lon)});
    }
    return simulation;
}

std::vector<double> errorsOfUnidentified(const Simulation& simulation, const Rectification& result) {
    std::vector<double> errors;
    for (std::size_t i = 0; i < simulation.places.size(); ++i)
        if (!result.places[i].match)
            errors.push_back(distanceKm(result.places[i].rectified, simulation.truth[i].position));
    return errors;
}

TEST(Prediction, FollowsASmoothWarpDespiteWrongIdentifications) {
    const Simulation simulation = warped(150, 1);
    Monitor monitor;
    Rectification result = rectify(simulation.places, {.rotate = false}, monitor);
    EXPECT_EQ(result.model.method, Method::Collocation);
    const std::vector<double> errors = errorsOfUnidentified(simulation, result);
    EXPECT_LT(median(errors), 10); // the noise alone gives 6 km
    EXPECT_LT(quantile(errors, 0.95), 30);
    predictAgain(simulation.places, Method::Units, result, monitor);
    EXPECT_GT(median(errorsOfUnidentified(simulation, result)), 1.2 * median(errors));
}

TEST(Prediction, AutoTakesTheUnitsWhereErrorsJump) {
    Monitor monitor;
    EXPECT_EQ(rectify(simulate(Scenario{.identified = 400}.clean(), 1).places, {}, monitor).model.method,
              Method::Units);
}

TEST(Prediction, EllipsesHoldTheirProbability) {
    for (const Method method : {Method::Collocation, Method::Units})
        for (const double probability : {0.5, 0.8, 0.95}) {
            std::vector<double> inside;
            for (int seed = 1; seed <= 5; ++seed) {
                const Simulation simulation = simulate({.identified = 120, .unidentified = 200}, seed);
                Monitor monitor;
                const Rectification result =
                    rectify(simulation.places, {.prediction = method, .probability = probability}, monitor);
                for (std::size_t i = 120; i < simulation.places.size(); ++i)
                    inside.push_back(result.places[i].ellipse.normalisedDistance(offsetKm(
                                         result.places[i].rectified, simulation.truth[i].position)) <= 1
                                         ? 1
                                         : 0);
            }
            EXPECT_NEAR(mean(inside), probability, 0.07);
        }
}

TEST(Prediction, EllipsesWidenFarFromControl) {
    for (const Method method : {Method::Collocation, Method::Units}) {
        Monitor monitor;
        const Model model(
            rectify(warped(100, 1).places, {.rotate = false, .prediction = method}, monitor).model);
        const double among = model.toModern({34.5, 45}).ellipse.major;
        const double beyond = model.toModern({44, 45}).ellipse.major;
        EXPECT_GT(beyond, 2 * among);
        EXPECT_GT(model.toModern({70, 45}).ellipse.major, 1.5 * beyond);
    }
}

TEST(Prediction, UsesProvincesWhereTheyHelp) {
    // Two interleaved provinces with different shifts, which position alone cannot tell apart.
    Simulation simulation = warped(150, 2);
    for (std::size_t i = 0; i < simulation.places.size(); i += 2)
        simulation.places[i].readings[0].position.lat += 0.5;
    Monitor monitor;
    const RectifySettings settings{.rotate = false, .prediction = Method::Collocation};
    const double without =
        median(errorsOfUnidentified(simulation, rectify(simulation.places, settings, monitor)));
    for (std::size_t i = 0; i < simulation.places.size(); ++i)
        simulation.places[i].province = i % 2 == 0 ? "even" : "odd";
    EXPECT_LT(median(errorsOfUnidentified(simulation, rectify(simulation.places, settings, monitor))),
              0.7 * without);
}

TEST(Context, TextOrderComesFromIdsOrRowsOrNeither) {
    Catalogue walk;
    for (int i = 0; i < 60; ++i)
        walk.push_back({std::to_string(i), {{{20 + 0.2 * i, 40}}}});
    Random random(1);
    Catalogue shuffled = walk;
    random.shuffle(shuffled);
    EXPECT_EQ(contextsOf(shuffled)[0].order, std::stoi(shuffled[0].id));
    for (std::size_t i = 0; i < walk.size(); ++i)
        walk[i].id = shuffled[i].id;
    EXPECT_EQ(contextsOf(walk)[7].order, 7);
    random.shuffle(walk);
    EXPECT_EQ(contextsOf(walk)[7].order, -1);
}

TEST(Model, IsContinuousAndInvertsOnBothSidesOfTheTurn) {
    Monitor monitor;
    const Model smooth(rectify(warped(150, 1).places, {.rotate = false}, monitor).model);
    ModernPoint previous = smooth.toModern({31, 44}).position;
    for (int step = 1; step < 3000; ++step) {
        const ModernPoint next = smooth.toModern({31 + 0.002 * step, 44}).position;
        ASSERT_LT(distanceKm(previous, next), 0.5) << step;
        previous = next;
    }
    RectifySettings settings = paperSettings();
    settings.prediction = Method::Collocation;
    const Model turned(rectify(scotland(), settings, monitor).model);
    for (const auto& [model, point] : {std::pair(&smooth, AncientPoint{33.3, 46.1}),
                                       {&smooth, {60, 20}},
                                       {&turned, {25.1, 59.4}},
                                       {&turned, {19.4, 60.1}}}) {
        const Preimage back = model->toAncient(model->toModern(point).position);
        EXPECT_TRUE(back.exact);
        EXPECT_LT(arcDegrees(plain(back.position), plain(point)), 1e-5);
    }
}

TEST(Mapping, ReproducesRectifyForEveryPlaceAndReturns) {
    const Catalogue places = scotland();
    Monitor monitor;
    const Rectification result = rectify(places, paperSettings(), monitor);
    const Model model(result.model);
    const Mapping forward(model, false);
    const Mapping inverse(model, true);
    for (std::size_t i = 0; i < places.size(); ++i) {
        const std::vector<Pair> there =
            forward.apply({plain(places[i].preferred())}, places[i].id, monitor).vertices;
        EXPECT_EQ(there.at(0), plain(result.places[i].rectified));
        EXPECT_EQ(inverse.apply(there, places[i].id, monitor).vertices.at(0), plain(places[i].preferred()));
    }
}

TEST(CrossValidation, WithholdsPlacesFromTheWholePipeline) {
    Catalogue places = scotland();
    Monitor monitor;
    const Peer failing{
        "failing", [](const auto& /*links*/, const auto& /*targets*/) { return std::vector<ModernPoint>(); }};
    const CrossValidation first = crossValidateBy(places, {}, {5}, {failing}, monitor);
    ASSERT_EQ(first.places.size(), 50U);
    EXPECT_EQ(first.places[7].fold, 2U);
    EXPECT_EQ(first.methods.at(0).count, 50U);
    EXPECT_EQ(first.methods.at(2).count, 0U);
    EXPECT_LT(first.methods[0].medianKm, first.methods[0].percentile90Km);

    places[first.places[7].place].candidates[0].position.lon += 0.3;
    const CrossValidation second = crossValidateBy(places, {}, {5}, {}, monitor);
    for (const std::size_t method : {0, 1}) {
        EXPECT_EQ(second.methods[method].trials[7].value().position,
                  first.methods[method].trials[7].value().position);
        EXPECT_NE(second.methods[method].trials[7].value().km, first.methods[method].trials[7].value().km);
    }
}

} // namespace
