#include "core/coast/chain.h"
#include "tests/support/expect.h"

using namespace ptolemy;

namespace {

/// A mainland with a peninsula to the north, and a large island east of that.
const Land& peninsula() {
    static const Land land({{{{0, 40}, {12, 40}, {12, 44}, {5, 44}, {5, 47}, {4, 47}, {4, 44}, {0, 44}}},
                            {{{5.6, 44.6}, {7, 44.6}, {7, 46.5}, {5.6, 46.5}}}});
    return land;
}

ChainLink lostAt(const Shore& shore, ModernPoint predicted, double sigmaKm, double correlation,
                 double restart) {
    static const std::vector<bool> claimed(2);
    return {
        Posterior(shore, {Landmark::Shore, -1, &claimed}, {predicted, {square(sigmaKm), square(sigmaKm)}}),
        correlation, restart};
}

TEST(Shore, MeasuresTheWayRoundAPeninsula) {
    const Shore shore(peninsula());
    const Chainage west = shore.chainageNear({4, 45});
    const Chainage east = shore.chainageNear({5, 45});
    ASSERT_EQ(west.ring, east.ring);
    // Two degrees up, one across and two down. The ring runs with the sea on its right.
    EXPECT_NEAR(west.km() - east.km(), 4 * 111.2 + 76, 25);
    EXPECT_NE(shore.chainageNear({5.6, 45}).ring, east.ring);
    EXPECT_EQ(shore.chainageNear({6, 42}).ring, nullptr);
    EXPECT_FALSE(shore.wayBetween({5, 45}, {5.6, 45}));
    const std::vector<ModernPoint> way =
        shore.wayBetween({4, 46.5}, {5, 46.5}).value_or(std::vector<ModernPoint>());
    EXPECT_TRUE(std::any_of(way.begin(), way.end(), [](ModernPoint bend) { return bend.lat > 46.9; }));
}

TEST(Chain, AgreesWithEnumeration) {
    const Shore shore(peninsula());
    std::vector<ChainLink> chain = {lostAt(shore, {4.1, 46.8}, 6, 0, 0),
                                    lostAt(shore, {5.2, 46.4}, 9, 0.6, 0.4),
                                    lostAt(shore, {5.3, 46}, 7, 0.3, 0.1)};
    const std::array steps = {transitionsOf(chain[0].posterior, chain[1], {}),
                              transitionsOf(chain[1].posterior, chain[2], {})};
    const auto step = [&](int k, int side, int next, Eigen::Index a, Eigen::Index b) -> double {
        return side == next ? steps[k].keeping[side](a, b) : steps[k].changing(a, b);
    };
    const std::array<Eigen::ArrayXf, 3> priors = {chain[0].posterior.weights * chain[0].posterior.density(),
                                                  chain[1].posterior.weights, chain[2].posterior.weights};
    std::array<Eigen::ArrayXd, 3> sums;
    for (std::size_t k = 0; k < 3; ++k)
        sums[k].setZero(priors[k].size());
    for (Eigen::Index a = 0; a < priors[0].size(); ++a)
        for (Eigen::Index b = 0; b < priors[1].size(); ++b)
            for (Eigen::Index c = 0; c < priors[2].size(); ++c)
                for (int sides = 0; sides < 8; ++sides) {
                    const double joint = priors[0][a] * step(0, sides % 2, sides / 2 % 2, a, b) *
                                         priors[1][b] * step(1, sides / 2 % 2, sides / 4, b, c) *
                                         priors[2][c];
                    sums[0][a] += joint;
                    sums[1][b] += joint;
                    sums[2][c] += joint;
                }
    weighAlongCoast(chain);
    for (std::size_t k = 0; k < 3; ++k) {
        ASSERT_GT(sums[k].size(), 10);
        EXPECT_LT((chain[k].posterior.weights.cast<double>() - sums[k] / sums[k].sum()).abs().maxCoeff(),
                  1e-5);
    }
}

TEST(Chain, APeninsulaThatLeansOverAnIslandStaysOnItsOwnShore) {
    const Shore shore(peninsula());
    for (const double restart : {0.001, 1.0}) {
        std::vector<ChainLink> chain{{Posterior(shore, {3, 44})}};
        for (const ModernPoint predicted :
             {ModernPoint{4.4, 44.9}, {5.2, 45.8}, {6.2, 46.6}, {6.9, 46}, {6.3, 45}})
            chain.push_back(lostAt(shore, predicted, 50, chain.size() > 1 ? 0.8 : 0, restart));
        chain.push_back({Posterior(shore, {6, 44}), 0, restart});
        weighAlongCoast(chain);
        EXPECT_EQ(chain[3].posterior.summary().position.lon < 5.1, restart < 1);
    }
}

TEST(Chain, TheTextRestartsFarAwayOrAtAnEarlierCape) {
    std::vector<AncientPoint> coast;
    coast.reserve(11);
    for (int k = 0; k < 8; ++k)
        coast.push_back({10 + 0.5 * k, 40});
    coast.insert(coast.end(), {{10, 40.3}, {10, 40.8}, {20, 40}});
    const std::vector<double> restarts = restartsOf(coast);
    EXPECT_LT(restarts[4], 1e-3);
    EXPECT_GT(restarts[8], 0.9);
    EXPECT_LT(restarts[9], 0.01);
    EXPECT_GT(restarts[10], 0.9);
}

} // namespace
