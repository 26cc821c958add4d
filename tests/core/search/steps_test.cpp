#include "core/search/combinatorial.h"
#include "core/search/forward.h"
#include "core/search/merging.h"
#include "core/search/rearranging.h"
#include "core/search/search.h"
#include "core/search/support.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/planted.h"
#include "tests/support/simulator.h"

#include <numeric>

using namespace ptolemy;
using namespace ptolemy::support;
using testing::ElementsAre;
using testing::IsEmpty;

namespace {

class Steps : public testing::Test, public Planted {
protected:
    Layout layoutOf(const std::vector<Group>& units) {
        neighbourhood = std::make_unique<Neighbourhood>(problem, std::nullopt);
        return {problem, *neighbourhood, tests, units};
    }

    Subset everyone() const {
        Subset subset(problem.controls.size());
        std::iota(subset.begin(), subset.end(), 0);
        return subset;
    }

    /// The size of the largest passing set and minus its vᵀPv, over every choice from `control` on.
    std::pair<std::size_t, double> bruteForce(std::size_t control, Group& group) const {
        if (control == problem.controls.size())
            return tests.passes(problem, group)
                       ? std::pair(group.size(), -sum(adjustUnit(problem, group).squares))
                       : std::pair(std::size_t{0}, 0.0);
        auto best = bruteForce(control + 1, group);
        for (std::size_t o = 0; o < problem.controls[control].options.size(); ++o) {
            group.push_back({control, o});
            best = std::max(best, bruteForce(control + 1, group));
            group.pop_back();
        }
        return best;
    }

    void simulateProblem(const Scenario& scenario) {
        places = simulate(scenario, 1).places;
        problem = {makeControls(places, {{}, std::vector<int>(places.size())}, {})};
        problem.scales = approximateScales(problem.links());
        neighbourhood = std::make_unique<Neighbourhood>(problem, std::nullopt);
    }

    UnitTests tests{{}};
    Catalogue places;
    std::unique_ptr<Neighbourhood> neighbourhood;
    RecordingMonitor monitor;
};

TEST_F(Steps, Step1EstimatesScalesAndSigmas) {
    simulateProblem({.identified = 600, .noise = {0.3, 0.2}, .misidentified = 0.1});
    approximateParameters(problem, *neighbourhood, {}, 1, monitor);
    EXPECT_NEAR(problem.scales.lon, 1.35, 0.06);
    EXPECT_NEAR(problem.scales.lat, 1.2, 0.06);
    EXPECT_NEAR(std::sqrt(problem.baseVariance.lon), 0.3, 0.05);
    EXPECT_NEAR(std::sqrt(problem.baseVariance.lat), 0.2, 0.035);
}

TEST_F(Steps, Step1SeparatesUnlikeResidualsAndDistantPlaces) {
    addUnit({0, 0}, {0, 0});
    addUnit({0.9, 0}, {1, 0});
    addUnit({20, 0}, {0, 0});
    const std::vector<Subset> subsets =
        initialSubsets(problem, Neighbourhood(problem, std::nullopt), 1, monitor);
    ASSERT_EQ(subsets.size(), 3U);
    for (const Subset& subset : subsets)
        EXPECT_EQ(subset.back() - subset.front(), 8U);
}

TEST_F(Steps, Step2EqualsBruteForce) {
    Random random(1);
    int partial = 0;
    for (int trial = 0; trial < 300; ++trial) {
        problem = {};
        tests = UnitTests({trial % 2 == 0 ? 0.05 : 0.001, trial % 3 == 0 ? 0.05 : 0.001});
        const double scatter = random.uniform(0.1, 0.35);
        for (std::size_t count = 4 + random.below(5); problem.controls.size() < count;) {
            std::vector<Option>& options = problem.controls[add({0, 0}, {}).control].options;
            options.resize(1 + random.below(3));
            for (Option& option : options) {
                option = optionAt({0, 0}, {random.normal(scatter), random.normal(scatter)}, 0);
                option.variance = random.uniform(0.3, 3) * option.variance;
            }
        }
        Group scratch;
        const auto [size, negativeSquares] = bruteForce(0, scratch);
        const ConsistentSet found = largestConsistentSet(problem, everyone(), tests);
        ASSERT_TRUE(found.exact);
        ASSERT_EQ(found.members.size(), size) << trial;
        ASSERT_NEAR(sum(adjustUnit(problem, found.members).squares), -negativeSquares, 1e-9) << trial;
        partial += size > 0 && size < problem.controls.size() ? 1 : 0;
    }
    EXPECT_GT(partial, 100);
}

TEST_F(Steps, Step2IsBoundedPastItsSizeAndSaysSo) {
    Random random(2);
    addNoise(60, random);
    for (int i = 0; i < 10; ++i)
        add({0, 0}, {2, random.normal(1)});
    const ConsistentSet found = largestConsistentSet(problem, everyone(), tests);
    EXPECT_FALSE(found.exact);
    EXPECT_GE(found.members.size(), 57U);
    EXPECT_LT(found.members.back().control, 60U);
    for (Control& control : problem.controls)
        control.options[0].group = "all";
    searchUnits(problem, Neighbourhood(problem, std::nullopt),
                {.postulated = {true, true}, .givenSubsets = true}, monitor);
    EXPECT_GT(monitor.all<finding::CombinatorialSearch>().at(0).bounded, 0U);
}

TEST_F(Steps, Step3TriesEveryCandidateUnderAllFourTests) {
    const std::vector<Group> units = {addUnit({0, 0}, {0, 0}), addUnit({0.9, 0}, {1, 0})};
    const Member contested = add({5, 5}, {3, 3});
    problem.controls.back().options.push_back(optionAt({-0.2, 0.3}, {0, 0}, 1));
    const Member misfit = add({0.3, 0.8}, {0, 0.6});
    const Member remote = add({9, 0}, {0, 0});
    const Member enclosed = add({1.0, 0.2}, {0, 0});
    Layout layout = layoutOf(units);
    EXPECT_THAT(joinNearbyUnits(layout), ElementsAre(Member{contested.control, 1}));
    EXPECT_EQ(bestAttempt(layout, misfit.control).obstacle, Obstacle::Individual);
    EXPECT_EQ(bestAttempt(layout, remote.control).obstacle, Obstacle::Distance);
    EXPECT_EQ(bestAttempt(layout, enclosed.control).obstacle, Obstacle::Hull);
}

TEST_F(Steps, Step3StopsAtTheOverallTest) {
    const Group unit = {add({0, 0}, {0.1, 0}), add({0.3, 0}, {-0.1, 0}), add({0, 0.3}, {0, 0})};
    const Member straining = add({0.3, 0.3}, {0.3, 0.3});
    EXPECT_EQ(bestAttempt(layoutOf({unit}), straining.control).obstacle, Obstacle::Overall);
}

TEST_F(Steps, Step4ReplacesARefutedScaleUnlessItIsHeld) {
    for (const bool hold : {false, true}) {
        simulateProblem(Scenario{.placesPerUnit = 40}.clean());
        problem.scales = {1.5, 1.2};
        searchUnits(problem, *neighbourhood, {.postulated = {true, true}, .holdScales = hold}, monitor);
        EXPECT_NEAR(problem.scales.lon, hold ? 1.5 : 1.35, 0.04);
        EXPECT_EQ(problem.scales.lat, 1.2);
        using Outcome = finding::ScaleVerified::Outcome;
        EXPECT_EQ(monitor.all<finding::ScaleVerified>().at(0).outcome,
                  hold ? Outcome::RejectedButKept : Outcome::Replaced);
        monitor.findings.clear();
    }
}

TEST_F(Steps, Step5MergesOnlyAlikeNeighbours) {
    Layout layout = layoutOf({addUnit({0, 0}, {0, 0}), addUnit({0.9, 0}, {0.01, 0}),
                              addUnit({0, 0.9}, {0.15, 0}), addUnit({9, 0}, {0, 0})});
    EXPECT_EQ(mergeUnits(layout).size(), 1U);
    EXPECT_EQ(layout.unit(0).size(), 18U);
    EXPECT_EQ(layout.units().size(), 3U);
}

TEST_F(Steps, Step5DoesNotMergeAcrossAThirdUnit) {
    const Group west = {add({0, 0}, {}), add({0, 0.6}, {}), add({-0.2, 0.3}, {})};
    const Group east = {add({0.6, 0}, {}), add({0.6, 0.6}, {}), add({0.8, 0.3}, {})};
    const Group between = {add({0.3, 0.3}, {1, 1}), add({0.3, 0.9}, {1, 1}), add({0.4, 1}, {1, 1})};
    Layout crossed = layoutOf({west, east, between});
    EXPECT_THAT(mergeUnits(crossed), IsEmpty());
    Layout free = layoutOf({west, east});
    EXPECT_EQ(mergeUnits(free).size(), 1U);
}

TEST_F(Steps, Step6MovesAStrayOnlyIfItFitsWhereItLies) {
    std::vector<Group> units = {addUnit({0, 0}, {0, 0}), addUnit({0.9, 0}, {0.3, 0})};
    const Member fitting = add({1.3, 0.2}, {0.15, 0});
    const Member unfitting = add({1.3, 0.8}, {-0.15, 0});
    units[0].insert(units[0].end(), {fitting, unfitting});
    Layout layout = layoutOf(units);
    EXPECT_THAT(rearrange(layout), ElementsAre(fitting));
    EXPECT_EQ(layout.unitOf(fitting.control), 1U);
    EXPECT_EQ(surroundingUnit(layout, unfitting), 1U);
}

TEST_F(Steps, SupportIsLowOnAnAmbiguousBorder) {
    std::vector<Group> units = {addUnit({0, 0}, {0, 0}), addUnit({1.2, 0}, {0.5, 0})};
    const Member torn = add({0.9, 0.3}, {0.25, 0});
    const Member outsider = add({0.3, 0.9}, {3, 3});
    units[0].push_back(torn);
    const std::vector<double> support =
        supportOf(problem, Neighbourhood(problem, std::nullopt), units, 1, monitor);
    EXPECT_GE(support[0], 0.9);
    EXPECT_LE(support[torn.control], 0.75);
    EXPECT_EQ(support[outsider.control], 0);
}

} // namespace
