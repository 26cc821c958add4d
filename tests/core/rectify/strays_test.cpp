#include "core/base/random.h"
#include "core/catalogue/strays.h"
#include "core/catalogue/text_slips.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// Scotland as one province, with the place Tamia.
struct Miscopying : testing::Test {
    Miscopying() {
        for (Place& place : places)
            place.province = "one";
        sound = rectified(places, paperSettings());
    }

    bool holdsSoundPosition(const PlaceResult& place) const {
        return place.ellipse.normalisedDistance(offsetKm(place.rectified, sound.places[tamia].rectified)) <=
               1;
    }

    Catalogue places = scotland();
    std::size_t tamia = indexOf(places, "82");
    AncientPoint& written = places[tamia].readings[0].position;
    Rectification sound;
};

TEST_F(Miscopying, OneSlipIsUndone) {
    EXPECT_TRUE(allOf<finding::Strays>(sound.findings).empty());
    const AncientPoint right = written;
    written.lat -= 30;
    const Rectification result = rectified(places, paperSettings());
    EXPECT_THAT(allOf<finding::Strays>(result.findings).at(0).ids, testing::ElementsAre("82"));
    const PlaceResult& place = result.places[tamia];
    EXPECT_TRUE(place.emended);
    EXPECT_LT(largest(place.used - right), 0.01);
    EXPECT_LT(distanceKm(place.rectified, sound.places[tamia].rectified), 5);
    EXPECT_THAT(Wording().sentences(place.remarks), testing::HasSubstr("a confused numeral"));
}

TEST_F(Miscopying, WithoutASlipTheNeighboursInTheTextPlaceIt) {
    written = {71.3, 12.1};
    const PlaceResult place = rectified(places, paperSettings()).places[tamia];
    EXPECT_TRUE(place.emended);
    EXPECT_THAT(Wording().sentences(place.remarks), testing::HasSubstr("by these neighbours alone"));
    EXPECT_TRUE(holdsSoundPosition(place));
    EXPECT_GT(place.ellipse.major, 2 * sound.places[tamia].ellipse.major);
    EXPECT_LT(place.ellipse.major, 600);
}

TEST_F(Miscopying, AScholarsWordOrAnotherManuscriptComesFirst) {
    const AncientPoint right = written;
    written.lat -= 30;
    places[tamia].asWritten = true;
    const PlaceResult kept = rectified(places, paperSettings()).places[tamia];
    EXPECT_FALSE(kept.emended);
    EXPECT_EQ(kept.used, places[tamia].preferred());

    places[tamia].asWritten = false;
    places[tamia].readings.push_back({right});
    const PlaceResult varied = rectified(places, paperSettings()).places[tamia];
    EXPECT_FALSE(varied.emended);
    EXPECT_EQ(varied.used, right);
}

TEST_F(Miscopying, ItsSiteIsJudgedByTheConjectureButIsNoControlPoint) {
    written.lat -= 30;
    const Rectification without = rectified(places, paperSettings());
    places[tamia].candidates = {{displaced(sound.places[tamia].rectified, {15, 0})}};
    const Rectification result = rectified(places, paperSettings());
    const PlaceResult& place = result.places[tamia];
    EXPECT_TRUE(place.emended && place.match && !place.unit);
    EXPECT_GT(place.expected.judge(places[tamia].candidates[0].position).fit, 0.2);
    EXPECT_EQ(result.model.controls.size(), without.model.controls.size());
    for (std::size_t i = 0; i < places.size(); ++i)
        EXPECT_LT(distanceKm(result.places[i].rectified, without.places[i].rectified), 0.01);
}

TEST(Strays, SeveralRowsWithOneSlipDoNotVouchForEachOther) {
    Catalogue places;
    for (int row = 0; row < 60; ++row)
        places.push_back({.id = std::to_string(1000 + row),
                          .readings = {{{50 + 0.1 * row, 46 + 0.1 * (row % 5)}}},
                          .province = "one"});
    for (const std::size_t row : {20U, 21U, 23U, 24U})
        places[row].readings[0].position.lat -= 40;
    const Strays strays = findStrays(OrderedPlaces(places));
    ASSERT_EQ(strays.size(), 4U);
    EXPECT_NEAR(strays.at(20).likelier.lat, 46, 0.5);
}

/// A province of 144 towns that the text lists row by row, a third of a degree apart.
void addTowns(Catalogue& places, const char* province, AncientPoint corner) {
    for (int row = 0; row < 12; ++row)
        for (int column = 0; column < 12; ++column)
            places.push_back({.id = std::to_string(1000 + places.size()),
                              .readings = {{{corner.lon + (row % 2 == 0 ? column : 11 - column) / 3.0,
                                             corner.lat + row / 3.0}}},
                              .province = province,
                              .type = "inland",
                              .name = "orsa",
                              .kind = PlaceKind::Town});
}

TEST(Strays, ATownThatLeapsOutOfItsListIsMiscopiedButASourceIsNot) {
    Catalogue places;
    addTowns(places, "one", {70, 33});
    places[137].readings[0].position.lat -= 6;
    const Strays strays = findStrays(OrderedPlaces(places));
    ASSERT_EQ(strays.size(), 1U);
    EXPECT_NEAR(strays.at(137).likelier.lat, 33 + 11 / 3.0, 0.01);

    for (const PlaceKind kind : {PlaceKind::Source, PlaceKind::Unknown}) {
        places[137].kind = kind;
        EXPECT_THAT(findStrays(OrderedPlaces(places)), testing::IsEmpty());
    }
    // No one slip spoils both coordinates.
    places[137].kind = PlaceKind::Town;
    places[137].readings[0].position.lon += 4;
    EXPECT_THAT(findStrays(OrderedPlaces(places)), testing::IsEmpty());
}

TEST(Strays, ALakeAmidAnotherProvinceIsMiscopied) {
    Catalogue places;
    addTowns(places, "south", {35, 28});
    places.push_back({.id = "1143a",
                      .readings = {{{37, 36}}},
                      .province = "south",
                      .type = "lakes",
                      .name = "limne",
                      .kind = PlaceKind::Lake});
    EXPECT_THAT(findStrays(OrderedPlaces(places)), testing::IsEmpty());
    addTowns(places, "north", {35, 35});
    const Strays strays = findStrays(OrderedPlaces(places));
    ASSERT_EQ(strays.size(), 1U);
    EXPECT_LT(strays.at(144).likelier.lat, 33);
}

TEST(Strays, ShuffledCoordinatesShowNoSlip) {
    Catalogue places;
    addTowns(places, "south", {35, 28});
    addTowns(places, "north", {35, 35});
    Random random(1);
    for (std::size_t i = places.size(); i > 1; --i)
        std::swap(places[i - 1].readings, places[random.below(i)].readings);
    EXPECT_THAT(findStrays(OrderedPlaces(places)), testing::IsEmpty());
}

TEST(Strays, AProvinceThatHasLostItsSignForSouthIsNamedAsAWhole) {
    Catalogue places;
    const auto add = [&](const char* province, double lon, double lat) {
        places.push_back(
            {.id = std::to_string(1000 + places.size()), .readings = {{{lon, lat}}}, .province = province});
    };
    for (int row = 0; row < 12; ++row)
        for (int column = 0; column < 12; ++column)
            add("north", 70 + (row % 2 == 0 ? column : 11 - column), 22 - row);
    // A coast that runs far south.
    for (int step = 0; step < 110; ++step)
        add("coast", 62 + 0.1 * step, 10 - 0.2 * step);
    add("beyond", 78.5, 15.5);
    add("beyond", 20, 8);
    const std::map<std::size_t, remark::Miscopied> slips = findTextSlips(OrderedPlaces(places));
    ASSERT_EQ(slips.size(), 2U);
    EXPECT_EQ(slips.begin()->second.emended, -15.5);
    EXPECT_EQ(slips.rbegin()->second.emended, -8);

    places.back().readings[0].position.lat = -8;
    EXPECT_EQ(findTextSlips(OrderedPlaces(places)).size(), 1U);
}

} // namespace
