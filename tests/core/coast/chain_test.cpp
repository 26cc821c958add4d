#include "core/coast/chain.h"
#include "core/coast/periplus.h"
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
    return {Posterior(shore, {PlaceKind::Shore, -1, &claimed},
                      {predicted, {square(sigmaKm), square(sigmaKm)}}, correlation),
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
    chain[1].seaSide = 1;
    // The weights of all steps from each point, with the sea on either side.
    std::array<std::vector<Transitions::Belief>, 2> steps;
    for (std::size_t k = 0; k < 2; ++k) {
        const Transitions transitions(chain[k].posterior, chain[k + 1], {});
        const Eigen::ArrayXf none = Eigen::ArrayXf::Zero(chain[k].posterior.weights.size());
        for (Eigen::Index state = 0; state < 2 * none.size(); ++state) {
            Transitions::Belief one{none, none};
            one[state % 2][state / 2] = 1;
            steps[k].push_back(transitions.forward(one));
        }
    }
    const auto step = [&](int k, int side, int next, Eigen::Index a, Eigen::Index b) -> double {
        return steps[k][2 * a + side][next][b];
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
                                         (sides / 2 % 2 == 0 ? fitted::sideOdds : 1) * priors[1][b] *
                                         step(1, sides / 2 % 2, sides / 4, b, c) * priors[2][c];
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

TEST(Chain, ALongCoastDoesNotGatherOnOneCape) {
    // A straight shore with a group of narrow headlands. Its places lie 14 km apart, and share a great error.
    std::vector<ModernPoint> outline{{0, 34}, {16, 34}, {16, 40}};
    for (const double east : {8.6, 8.3, 8.0})
        outline.insert(outline.end(), {{east, 40}, {east, 40.5}, {east - 0.1, 40.5}, {east - 0.1, 40}});
    outline.push_back({0, 40});
    const Land land({{outline}});
    std::vector<ChainLink> chain;
    chain.reserve(40);
    for (int k = 0; k < 40; ++k)
        chain.push_back(lostAt(land.shore(), {11 - 0.16 * k, 40}, 100, k > 0 ? 0.97 : 0, 0));
    weighAlongCoast(chain);
    int onHeadlands = 0;
    for (const ChainLink& link : chain)
        onHeadlands += std::abs(link.posterior.summary().position.lon - 8.25) < 0.45 ? 1 : 0;
    // They have two fifths of the shore that the places span.
    EXPECT_LT(onHeadlands, 20);
}

TEST(Chain, TheInlandPlacesShowOnWhichSideTheSeaIs) {
    for (const int north : {1, -1}) {
        // The coast runs eastwards.
        Catalogue places;
        for (int k = 0; k < 40; ++k)
            places.push_back({.id = std::to_string(100 + k),
                              .readings = {{{10 + 0.5 * (k % 20), k < 20 ? 40 : 40 + 0.6 * north}}},
                              .type = k < 20 ? "coast" : "inland"});
        const std::vector<Periplus> coasts = periploiOf(places, Kinds(places, peninsula(), {}));
        ASSERT_EQ(coasts.size(), 1U);
        ASSERT_EQ(coasts[0].size(), 20U);
        for (std::size_t k = 1; k < 20; ++k)
            EXPECT_EQ(coasts[0][k].seaSide, north);
    }
}

TEST(Chain, ACoastGoesOnThroughTheNextProvinceWhicheverWayTheTextHasIt) {
    Catalogue places;
    for (int k = 0; k < 40; ++k)
        places.push_back({.id = std::to_string(100 + k),
                          .readings = {{{k < 20 ? 10 + 0.3 * k : 28.3 - 0.3 * k, 40}}},
                          .province = k < 20 ? "west" : "east",
                          .type = "coast"});
    const std::vector<Periplus> coasts = periploiOf(places, Kinds(places, peninsula(), {}));
    ASSERT_EQ(coasts.size(), 1U);
    ASSERT_EQ(coasts[0].size(), 40U);
    EXPECT_THAT((std::array{coasts[0][19].place, coasts[0][20].place}),
                testing::UnorderedElementsAre(19U, 39U));
    // The gap between the two is three steps wide, and the text does not cross it.
    EXPECT_GT(coasts[0][20].restart, 0.5);
    EXPECT_LT(coasts[0][21].restart, 1e-3);
}

TEST(Chain, FarFromControlPointsAStraightCoastMaySlide) {
    const Land land(
        {{{{0, 34}, {16, 34}, {16, 40}, {8.1, 40}, {8.1, 40.6}, {7.9, 40.6}, {7.9, 40}, {0, 40}}}});
    const auto reachWith = [&](double sharedShare) {
        std::vector<ChainLink> chain;
        for (int k = 0; k < 20; ++k) {
            const double north = k == 9 || k == 10 ? 0.5 : 0;
            chain.push_back(lostAt(land.shore(), {9.5 - 0.16 * k, 40 + north}, 80, k > 0 ? 0.99 : 0, 0));
            chain.back().sharedShare = sharedShare;
        }
        weighAlongCoast(chain);
        return chain[4].posterior.summary().variance.lon;
    };
    EXPECT_GT(reachWith(1), 1.5 * reachWith(0.5));
}

} // namespace
