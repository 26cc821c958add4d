#include "core/rectify/unit_names.h"

#include <gmock/gmock.h>

using namespace ptolemy;

namespace {

TEST(UnitNames, GoToTheHeirWithMostPlacesAndAreNotUsedTwice) {
    std::vector<Unit> units(3);
    units[0].members = {0, 1};
    units[1].members = {2, 3, 4};
    units[2].members = {5, 6};
    nameFoundUnits(units, {"U2", "U2", "U2", "U2", "U2", "U1", "", "U9"});
    EXPECT_EQ(units[0].name, "U1");
    EXPECT_THAT(units[0].members, testing::ElementsAre(5, 6));
    EXPECT_EQ(units[1].name, "U2");
    EXPECT_THAT(units[1].members, testing::ElementsAre(2, 3, 4));
    EXPECT_EQ(units[2].name, "U10");
}

} // namespace
