#include "core/identification/suggest.h"
#include "tests/support/expect.h"

using namespace ptolemy;

namespace {

std::vector<Suggestion> suggestFor(const std::vector<std::string>& names, const Ellipse& ellipse) {
    const std::vector<Entry> gazetteer = {{{{10.1, 45}, {"brixia"}}},
                                          {{{10, 45.3}, {"cremona"}}},
                                          {{{10.9, 45}, {"verona"}}},
                                          {{{40, 30}, {"verona"}}}};
    return suggest({{{names}, {10, 45}, ellipse}}, gazetteer, 3, Monitor()).front();
}

TEST(Suggest, ByPositionUnderTheEllipse) {
    EXPECT_EQ(suggestFor({}, {30, 30, 0})[0].site, 0U);
    EXPECT_EQ(suggestFor({}, {100, 3, 0})[0].site, 1U);
    EXPECT_NEAR(suggestFor({}, {30, 30, 0})[0].km, 7.9, 0.1);
}

TEST(Suggest, ALikeNameOutweighsANearerSiteButNotAContinent) {
    const std::vector<Suggestion> found = suggestFor({"ουηρωνα"}, {30, 30, 0});
    ASSERT_EQ(found.size(), 3U);
    EXPECT_EQ(found[0].site, 2U);
    EXPECT_EQ(found[0].likeness, 1);
    EXPECT_GT(found[0].score, found[1].score);
    EXPECT_LT(found[0].score + found[1].score + found[2].score, 1);
    EXPECT_THAT(found, testing::Each(testing::Field(&Suggestion::site, testing::Ne(3U))));
}

TEST(Suggest, TellsATownFromItsTheatreAndItsRiver) {
    const std::vector<Entry> gazetteer = {{{{10.01, 45}, {"theater at pisaurum"}}},
                                          {{{10.05, 45}, {"pisaurus (river)"}}},
                                          {{{10.1, 45}, {"pisaurum"}}}};
    const auto found = suggest(
        {{{{"pisauron"}}, {10, 45}, {30, 30, 0}}, {{{"pisaurou potamou ekbolai"}}, {10, 45}, {30, 30, 0}}},
        gazetteer, 1, Monitor());
    EXPECT_EQ(found[0].at(0).site, 2U);
    EXPECT_EQ(found[1].at(0).site, 1U);
}

TEST(Suggest, FollowsASlantingEllipse) {
    const std::vector<Entry> gazetteer = {{{{0.3, 0.3}}}, {{{-0.2, 0.2}}}};
    for (const std::size_t site : {0U, 1U})
        EXPECT_EQ(suggest({{{}, {0, 0}, {100, 10, site == 0 ? 45.0 : 135.0}}}, gazetteer, 1, Monitor())[0]
                      .at(0)
                      .site,
                  site);
}

TEST(Suggest, WeighsWhatIdentifyKnowsOfASite) {
    std::vector<Entry> gazetteer = {{{{10.1, 45}, {"verona"}}}, {{{9.89, 45}, {"verona"}}}};
    gazetteer[0].firstYear = 900;
    EXPECT_EQ(suggest({{{{"ouerona"}}, {10, 45}, {30, 30, 0}}}, gazetteer, 1, Monitor())[0].at(0).site, 1U);
}

TEST(Suggest, RefusesAnEllipseWithoutSize) {
    EXPECT_THAT(support::refusal([] { suggestFor({}, {}); }), testing::HasSubstr("semi-axes"));
}

} // namespace
