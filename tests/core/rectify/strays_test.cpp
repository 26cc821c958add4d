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
    EXPECT_THAT(place.remark, testing::HasSubstr("from the rest of its province"));
    EXPECT_LE(place.ellipse.normalisedDistance(offsetKm(place.rectified, sound.places[tamia].rectified)), 1);
}

} // namespace
