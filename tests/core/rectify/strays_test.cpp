#include "core/catalogue/text_slips.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

TEST(Strays, APlaceFarFromItsProvinceIsNamedAndItsEllipseReachesBack) {
    Catalogue places = scotland();
    for (Place& place : places)
        place.province = "one";
    const std::size_t tamia = indexOf(places, "82");
    const Rectification sound = rectified(places, paperSettings());
    EXPECT_TRUE(allOf<finding::Strays>(sound.findings).empty());

    places[tamia].readings[0].position.lat -= 30; // a lost numeral
    const Rectification result = rectified(places, paperSettings());
    EXPECT_THAT(allOf<finding::Strays>(result.findings).at(0).ids, testing::ElementsAre("82"));
    const PlaceResult& place = result.places[tamia];
    EXPECT_THAT(Wording().sentences(place.remarks), testing::HasSubstr("from the rest of its province"));
    EXPECT_LE(place.ellipse.normalisedDistance(offsetKm(place.rectified, sound.places[tamia].rectified)), 1);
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
