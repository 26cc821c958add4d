#include "core/search/merging.h"
#include "core/units/given.h"
#include "tests/support/expect.h"
#include "tests/support/planted.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// Three standard deviations of a share that was counted over `runs`.
double tolerance(double share, double runs) {
    return 3 * std::sqrt(share * (1 - share) / runs);
}

TEST(UnitTests, FalseAlarmsMatchTheirLevels) {
    constexpr int runs = 20000;
    const UnitTests tests({0.05, 0.01});
    Random random(1);
    std::map<std::string, double> alarms;
    for (int run = 0; run < runs; ++run) {
        Planted planted;
        const Group a = planted.addNoise(3 + run % 9, random);
        const Group b = planted.addNoise(4, random);
        const Problem& problem = planted.problem;
        const UnitFit fit = adjustUnit(problem, a);
        const Variances variance = problem.option(a[0]).variance;
        alarms["overall"] += tests.overall(fit, a.size()).passed() ? 0 : 1;
        alarms["member"] +=
            std::abs(fit.normalised(problem.offset(a[0]), variance).lon) > tests.individualCritical() ? 1 : 0;
        alarms["newcomer"] +=
            std::abs(fit.normalisedIfJoined(problem.offset(b[0]), variance).lat) > tests.individualCritical()
                ? 1
                : 0;
        alarms["scale"] += adjustScales(problem, {a, b}, 0.05).test.lon.passed() ? 0 : 1;
        alarms["merge"] += compareShifts(problem, a, b, 0.05).passed() ? 0 : 1;
    }
    for (const auto& [test, count] : alarms) {
        const double level = test == "member" || test == "newcomer" ? 0.01 : 0.05;
        EXPECT_NEAR(count / runs, level, tolerance(level, runs)) << test;
    }
}

TEST(UnitAdjustment, WeighsByVariance) {
    Planted planted;
    const Group group = {planted.add({0, 0}, {1, 0}), planted.add({1, 1}, {2, 0})};
    planted.problem.controls[1].options[0].variance.lon *= 3;
    EXPECT_DOUBLE_EQ(adjustUnit(planted.problem, group).shift.lon, 1.25);
}

TEST(UnitAdjustment, ScaleWithoutExtentIsNotDetermined) {
    Planted planted;
    const Group group = {planted.add({5, 0}, {1, 0}), planted.add({5, 1}, {1, 0.2}),
                         planted.add({5, 2}, {1, 0.4})};
    const ScaleFit fit = adjustScales(planted.problem, {group}, 0.05);
    EXPECT_FALSE(fit.determined.lon);
    EXPECT_EQ(fit.scales.lon, 1);
    EXPECT_NEAR(fit.scales.lat, 1.2, 1e-12);
}

TEST(GivenUnits, EstimateScalesAndSigmasAndChooseCandidates) {
    Random random(2);
    Planted planted;
    for (int i = 0; i < 400; ++i) {
        const Pair modern{random.uniform(0, 5), random.uniform(0, 5)};
        planted.add(modern, 0.25 * modern + Pair{i % 2 + random.normal(0.3), random.normal(0.15)});
        std::vector<Option>& options = planted.problem.controls.back().options;
        options[0].sigmaGiven = {};
        options[0].group = i % 2 == 0 ? "even" : "odd";
        if (i % 10 == 0) {
            options.insert(options.begin(), options[0]);
            options[0].modern.lat += 2;
        }
    }
    const Partition partition = adjustGivenUnits(planted.problem, {});
    EXPECT_THAT(partition.names, testing::ElementsAre("even", "odd"));
    EXPECT_EQ(partition.units[0][0].option, 1U);
    EXPECT_NEAR(planted.problem.scales.lon, 1.25, 0.03);
    EXPECT_NEAR(std::sqrt(planted.problem.baseVariance.lon), 0.3, 0.03);
    EXPECT_NEAR(std::sqrt(planted.problem.baseVariance.lat), 0.15, 0.015);
}

} // namespace
