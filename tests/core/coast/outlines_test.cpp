#include "core/coast/kinds.h"
#include "core/coast/outlines.h"

#include <gmock/gmock.h>

using namespace ptolemy;

namespace {

class Coasts : public testing::Test {
protected:
    void add(double lon, double lat, const std::string& name = "akron", const std::string& province = "isle",
             const std::string& type = "") {
        places.push_back({.id = std::to_string(places.size()),
                          .readings = {{{lon, lat}}},
                          .province = province,
                          .type = type,
                          .name = name});
    }

    std::vector<Outline> join(const Land* land = nullptr) const {
        std::vector<CoastPoint> located;
        for (const Place& place : places)
            located.push_back({asModern(plain(place.preferred()))});
        return joinCoasts(places, located, land);
    }

    Catalogue places;
};

// Its north and east first, and then its west and south from the first cape again, as Ptolemy does.
TEST_F(Coasts, AnIslandClosesThoughTheTextGoesBack) {
    for (const Pair at : {Pair{0, 3},
                          {1, 3},
                          {2, 3},
                          {3, 3},
                          {3, 2},
                          {3, 1},
                          {0, 3},
                          {0, 2},
                          {0, 1},
                          {0, 0},
                          {1, 0},
                          {2, 0},
                          {3, 0}})
        add(at.lon, at.lat);
    EXPECT_THAT(join(), testing::ElementsAre(Outline{0, 1, 2, 3, 4, 5, 12, 11, 10, 9, 8, 7, 0}));
}

TEST_F(Coasts, SourcesBoundariesTownsAndIslandsDoNotBreakALine) {
    add(0, 0, "akron", "a", "paralios");
    add(1, 0, "sala potamou ekbolai", "a", "paralios");
    add(1.2, 1.5, "to metaxu tou mekous", "a", "paralios");
    add(1.5, 2, "hai pegai tou potamou", "a", "paralios");
    add(2, 0.1, "pegai", "a", "paralios");
    add(2, 7, "to peras", "a", "paralios");
    add(2.5, -0.4, "hiera nesos", "a", "paralios");
    add(3, 0, "limen", "a", "paralios");
    add(4, 0.1, "polis", "a", "paralios");
    add(2, 1, "polis", "a", "interior");
    add(5, 0, "polis", "b", "paralios");
    add(6, 0.2, "polis", "b", "paralios");
    add(7, 0, "polis", "b", "paralios");
    EXPECT_THAT(join(), testing::ElementsAre(Outline{0, 1, 4, 7, 8, 10, 11, 12}));
}

TEST_F(Coasts, TheLongStepsOfOneProvinceDoNotJoinItToADistantOne) {
    for (const double lon : {0, 1, 2, 3})
        add(lon, 0, "akron", "dense");
    for (const double lon : {15, 18, 21, 24})
        add(lon, 0, "akron", "sparse");
    EXPECT_THAT(join(), testing::ElementsAre(Outline{0, 1, 2, 3}, Outline{4, 5, 6, 7}));
}

TEST_F(Coasts, ASmallLoopDoesNotBreakALine) {
    for (const Pair at :
         {Pair{0, 0}, {1, 0}, {2, 0}, {3, 0}, {2.7, 0.4}, {2.7, -2.5}, {2.7, -3.5}, {2.7, -4.5}})
        add(at.lon, at.lat);
    EXPECT_THAT(join(), testing::ElementsAre(Outline{0, 1, 2, 3, 4, 5, 6, 7}));
}

TEST_F(Coasts, NamesSufficeAndATownBetweenTwoMouthsIsOnTheCoast) {
    add(0, 0, "ituna ae.");
    add(1, 0.1, "manapia");
    add(2, 0, "deva fl.");
    add(3, 0, "orcas pr.");
    add(1, 1, "corda");
    EXPECT_THAT(join(), testing::ElementsAre(Outline{0, 1, 2, 3}));
}

TEST_F(Coasts, APeninsulaStaysOpenTowardsItsMainland) {
    for (const Pair at : {Pair{0, 0},
                          {0, 1.5},
                          {0, 3},
                          {0, 4.5},
                          {0, 6},
                          {1.2, 6},
                          {1.2, 4.5},
                          {1.2, 3},
                          {1.2, 1.5},
                          {1.2, 0}})
        add(at.lon, at.lat);
    const Land land({{{{-5, -5}, {5, -5}, {5, 0}, {1.2, 0}, {1.2, 6}, {0, 6}, {0, 0}, {-5, 0}}},
                     {{{0.1, -1}, {1.1, -1}, {1.1, 1}, {0.1, 1}}}});
    EXPECT_EQ(join(&land).at(0).size(), places.size());
    EXPECT_EQ(join().at(0).size(), places.size() + 1);
}

TEST_F(Coasts, InlandTownsAndTwoCapesGiveNone) {
    for (int k = 0; k < 9; ++k)
        add(k, k % 2, k < 2 ? "akron" : "polis");
    EXPECT_THAT(join(), testing::IsEmpty());
}

TEST_F(Coasts, ARiversSourceInTheListOfTheCoastLiesInland) {
    for (const char* name :
         {"hai pegai tou potamou", "hai pegai tou maiandrou", "he prote epistrophe tou potamou",
          "he deutera epistrophe", "he arkhe tou potamou", "kath ho skhizetai", "to metaxu tou mekous",
          "to kata ten limnen autou meros", "pegai", "he pros anatolas epistrophe", "he arkhe tou kolpou"})
        add(static_cast<double>(places.size()), 0, name, "a", "paralios");
    const Kinds kinds(places, Land({{{{0, 0}, {9, 0}, {9, 9}}}}), {});
    for (std::size_t i = 0; i < places.size(); ++i)
        EXPECT_EQ(settingOf(kinds.of(i)), i < 8 ? Setting::Inland : Setting::Coast) << places[i].name;
}

} // namespace
