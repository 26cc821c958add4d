#include "core/base/random.h"
#include "core/prediction/estimation.h"
#include "core/prediction/kriging.h"
#include "core/prediction/likelihood.h"
#include "tests/support/expect.h"

using namespace ptolemy;

namespace {

/// Control points whose errors are drawn from the model itself.
std::vector<ControlPoint> drawnFrom(const ErrorModel& model, Index count, std::uint64_t seed) {
    Random random(seed);
    std::vector<ControlPoint> controls;
    std::vector<Station> stations;
    for (Index i = 0; i < count; ++i) {
        const AncientPoint at{random.uniform(0, 15), random.uniform(-6, 6)};
        controls.push_back({{at, model.trend(at)}, static_cast<std::size_t>(i)});
        stations.push_back(stationAt(model, at, {}));
    }
    MatrixXd among(count, count);
    for (Index i = 0; i < count; ++i)
        for (Index j = 0; j <= i; ++j)
            among(i, j) = covariance(model, stations[i], stations[j], {}) - freeShiftVariance +
                          (i == j ? noiseOf(model, stations[i]) : 0);
    const Cholesky factors(among);
    for (Index j = 0; j < count; ++j) {
        const Pair draw{random.normal(1), random.normal(1)};
        for (Index i = j; i < count; ++i)
            controls[i].modern =
                asModern(plain(controls[i].modern) + factors.factor()(i, j) / kmPerDegree * draw);
    }
    return controls;
}

ErrorModel planted(double noise, double regional) {
    ErrorModel model{{1.2, 1.2}, {}};
    model.variances[ErrorPart::Noise] = noise;
    model.variances[ErrorPart::Regional] = regional;
    return model;
}

TEST(Kriging, ARowFarFromTheControlPointsKeepsItsShape) {
    const ErrorModel model = planted(100, 3000);
    std::vector<ControlPoint> controls = drawnFrom(model, 250, 1);
    std::erase_if(controls, [](const ControlPoint& control) { return std::abs(control.ancient.lat) < 2; });
    const Kriging kriging(controls, model);
    std::vector<Target> row(40);
    for (std::size_t k = 0; k < row.size(); ++k)
        row[k].corrected = {5 + 0.1 * static_cast<double>(k), 0};
    const std::vector<Kriging::Solution> together = kriging.predictTogether(row);
    const auto roughness = [&](const auto& positionOf) {
        double total = 0;
        for (std::size_t k = 2; k < row.size(); ++k)
            total +=
                sum(squared((positionOf(k) - positionOf(k - 1)) - (positionOf(k - 1) - positionOf(k - 2))));
        return total;
    };
    EXPECT_LT(roughness([&](std::size_t k) { return together[k].estimate.position; }),
              roughness([&](std::size_t k) { return kriging.predict(row[k]).position; }) / 10);
    for (std::size_t k = 0; k < row.size(); ++k) {
        EXPECT_LE(sum(together[k].estimate.variance), sum(kriging.predict(row[k]).variance) + 1e-3);
        // Neighbours differ by little more than their noise.
        EXPECT_NEAR(together[k].correlation, k == 0 ? 0 : together[k].sharedShare, 0.02);
    }
}

TEST(Estimation, FindsThePlantedVariancesFromAnyStart) {
    std::vector<ControlPoint> controls = drawnFrom(planted(100, 3000), 250, 1);
    const Estimation found = estimateErrorModel(controls, Monitor());
    ASSERT_TRUE(found.converged);
    const auto& parts = found.model.variances;
    // Parts of a shorter range than the points' spacing cannot be told apart, but together they must predict
    // as the planted ones do. Student's scale is about three quarters of a normal variance.
    const auto varianceUnder = [&](const ErrorModel& model) {
        return sum(Kriging(controls, model).predict({{7, 0}}).variance);
    };
    EXPECT_NEAR(std::log(varianceUnder(found.model) / (0.75 * varianceUnder(planted(100, 3000)))), 0, 0.5);
    EXPECT_NEAR(std::log(parts[ErrorPart::Regional] / 2250), 0, 0.7);

    ErrorModel far = usualErrorModel();
    far.variances.fill(1e4);
    far.variances[ErrorPart::Slope] = 1;
    const ErrorModel again = estimateErrorModel(controls, Monitor(), {.start = &far}).model;
    for (std::size_t part = 0; part < ErrorPart::Count; ++part)
        EXPECT_NEAR(std::log(again.variances[part] / parts[part]), 0, 0.1) << part;
}

/// With provinces, types, an order and spacings, so that every unknown counts.
std::vector<ControlPoint> withContexts(std::vector<ControlPoint> controls) {
    Random random(9);
    for (ControlPoint& control : controls) {
        control.context = {static_cast<int>(control.place), control.ancient.lon < 7 ? 0 : 1,
                           static_cast<int>(random.below(3)), random.uniform(20, 60)};
        control.doubt = control.place % 7 == 0 ? 500 : 0;
    }
    return controls;
}

TEST(Separations, AreTheDistancesToTheNearestEarlierPoint) {
    Random random(1);
    std::vector<ControlPoint> controls(700);
    std::vector<double> keys;
    for (ControlPoint& control : controls) {
        control.modern = {random.uniform(0, 30), random.uniform(30, 50)};
        keys.push_back(randomKeyOf(control.modern.lon, control.modern.lat, 0));
    }
    const std::vector<double> found = separationsOf(controls);
    for (std::size_t i = 0; i < controls.size(); ++i) {
        double least = INFINITY;
        for (std::size_t j = 0; j < controls.size(); ++j)
            if (std::pair(keys[j], j) < std::pair(keys[i], i))
                least =
                    std::min(least, chordKm(unitVector(controls[i].modern), unitVector(controls[j].modern)));
        EXPECT_DOUBLE_EQ(found[i], least) << i;
    }
}

TEST(Likelihood, ItsGradientAgreesWithFiniteDifferences) {
    std::vector<ControlPoint> controls = withContexts(drawnFrom(planted(100, 3000), 60, 4));
    ErrorModel model = usualErrorModel();
    model.spacingKm = 40;
    model.variances[ErrorPart::Local] = model.variances[ErrorPart::Type] = 80;
    Likelihood likelihood(controls, model, false);
    const VectorXd at = unknownsOf(model);
    const VectorXd gradient = likelihood.score(at).gradient;
    EXPECT_EQ(likelihood.score(at, false).value, likelihood.score(at).value);
    for (Index u = 0; u < unknownCount; ++u) {
        const VectorXd step = 1e-3 * VectorXd::Unit(unknownCount, u);
        EXPECT_NEAR(gradient[u],
                    (likelihood.score(at + step).value - likelihood.score(at - step).value) / 2e-3, 1e-3)
            << u;
        EXPECT_GT(std::abs(gradient[u]), 1e-2) << u;
    }
}

TEST(Scoring, AStepThatOvershootsIsShortenedUntilItGains) {
    // The information is understated tenfold, so the full step would leap across the peak.
    const auto scoreAt = [](const VectorXd& at) {
        return Score{-at.squaredNorm() / 2, -at, 0.1 * MatrixXd::Identity(2, 2)};
    };
    VectorXd point = VectorXd::Constant(2, 0.08);
    Score score = scoreAt(point);
    ASSERT_LT(scoreAt(point + score.step()).value, score.value);
    int steps = 0;
    for (double before = score.value; improve(point, score, scoreAt, 1e-6) > 0; before = score.value, ++steps)
        ASSERT_GT(score.value, before);
    EXPECT_GT(steps, 2);
    EXPECT_LT(point.norm(), 1e-5);
}

TEST(Estimation, ManyPointsOnARoadDoNotSqueezeTheCountryOntoIt) {
    Random random(5);
    std::vector<ControlPoint> controls;
    for (std::size_t i = 0; i < 600; ++i) {
        const ModernPoint site{random.uniform(0, 7), random.normal(0.03)};
        const Pair error{random.normal(0.2), 0.6 * std::sin(2 * site.lon) + random.normal(0.15)};
        controls.push_back({{asAncient(1.2 * plain(site) + error), site}, i});
    }
    const ErrorModel model = estimateErrorModel(controls, Monitor()).model;
    const Estimate beside = Kriging(controls, model).predict({{4.2, 3}});
    EXPECT_NEAR(beside.position.lat, 2.5, 0.7);
    EXPECT_GT(beside.variance.lat, square(25));
}

TEST(Estimation, AGrossErrorIsDoubtedAndHardlyMovesItsSurroundings) {
    std::vector<ControlPoint> controls = drawnFrom(planted(100, 3000), 150, 2);
    const auto predictedBeside = [&] {
        const ErrorModel model = estimateErrorModel(controls, Monitor()).model;
        return Kriging(controls, model).predict({controls[7].ancient}).position;
    };
    const ModernPoint before = predictedBeside();
    controls[7].modern.lat += 4;
    EXPECT_LT(distanceKm(predictedBeside(), before), 30);
    EXPECT_TRUE(contradicted(controls[7]));
    EXPECT_LE(std::count_if(controls.begin(), controls.end(), contradicted), 2);
}

TEST(Estimation, ShuffledControlPointsGiveErrorsAsWideAsTheMap) {
    std::vector<ControlPoint> controls = drawnFrom(planted(100, 3000), 100, 3);
    Random random(1);
    for (std::size_t i = controls.size(); i > 1; --i)
        std::swap(controls[i - 1].modern, controls[random.below(i)].modern);
    const ErrorModel model = estimateErrorModel(controls, Monitor()).model;
    EXPECT_GT(Kriging(controls, model).predict({{7, 0}}).variance.lon, square(250));
}

} // namespace
