#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/base/statistics.h"
#include "tests/support/expect.h"

using namespace ptolemy;

namespace {

TEST(Parallel, VisitsEachIndexOnceAndRethrows) {
    const ThreadLimit limit(3);
    std::vector<int> visits(1000);
    parallelFor(visits.size(), [&](std::size_t i) { ++visits[i]; });
    EXPECT_THAT(visits, testing::Each(1));
    const auto failing = [](std::size_t i) {
        if (i == 77)
            throw Error("77");
    };
    EXPECT_EQ(support::refusal([&] { parallelFor(100, failing); }), "77");
}

TEST(Parallel, AJobInTheBackgroundFreesWhatItHeldAndRethrows) {
    const auto held = std::make_shared<int>(7);
    const std::shared_future<int> done = inBackground([own = held] { return *own; });
    EXPECT_EQ(done.get(), 7);
    EXPECT_EQ(held.use_count(), 1);
    EXPECT_EQ(support::refusal([] { inBackground([] { throw Error("late"); }).get(); }), "late");
}

TEST(WeightedMedian, HasAtMostHalfOfTheWeightOnEitherSide) {
    Random random(1);
    for (const int count : {1, 2, 9, 501, 5000}) {
        std::vector<std::pair<double, double>> weighted(count);
        for (auto& [value, weight] : weighted) {
            value = std::round(random.normal(300));
            weight = random.uniform() * std::exp(value / 200);
        }
        const double found = weightedMedian(weighted);
        double below = 0;
        double above = 0;
        double half = 0;
        for (const auto& [value, weight] : weighted) {
            below += value < found ? weight : 0;
            above += value > found ? weight : 0;
            half += weight / 2;
        }
        EXPECT_LE(std::max(below, above), half) << count;
    }
    EXPECT_EQ(weightedMedian({}), 0);
}

} // namespace
