#include "core/base/format.h"
#include "core/text/angle.h"
#include "core/text/greek_numerals.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::HasSubstr;

namespace {

TEST(Angle, EveryWayThatPeopleType) {
    std::vector<CsvRow> rows = readCsv(PTOLEMY_SOURCE "/tests/data/angles.csv");
    ASSERT_EQ(rows.size(), 38U);
    for (CsvRow& row : rows) {
        if (row["degrees"].empty())
            EXPECT_THAT(refusal([&] { parseAngle(row["text"]); }), HasSubstr(row["text"]));
        else
            EXPECT_NEAR(parseAngle(row["text"]), std::stod(row["degrees"]), 1e-6) << row["text"];
    }
}

TEST(Angle, FurtherForms) {
    const std::vector<std::pair<const char*, double>> cases = {{"1e-05", 1e-5},
                                                               {"+.5", 0.5},
                                                               {"58d30m36s", 58.51},
                                                               {"8°30's", -8.5},
                                                               {"58:30:36", 58.51},
                                                               {"58°30,6'", 58.51},
                                                               {"30'", 0.5},
                                                               {"58°30½′", dm(58, 30.5)},
                                                               {"60°½", 60.5},
                                                               {"60¹⁄₁₂", dm(60, 5)},
                                                               {"\u00A058\u202F30", 58.5},
                                                               {"58 deg 30", 58.5},
                                                               {"β 𐅵 S", -2.5},
                                                               {"𐅵 γ", dm(0, 50)},
                                                               {"λστ", 36},
                                                               {"ρπ 𐅵 γ", dm(180, 50)},
                                                               {"ξα𐅵δ", 61.75},
                                                               {"ο", 70},
                                                               {"N 58 30", 58.5},
                                                               {"５８", 58}};
    for (const auto& [text, degrees] : cases)
        EXPECT_NEAR(parseAngle(text), degrees, 1e-9) << text;
}

TEST(Angle, RefusesWhatCouldBeMisread) {
    for (const char* text : {"",        " ",           "-",      "°",          "inf",   "1e999", "0x10",
                             "1,234.5", "58.5°30'",    "30'58°", "58 30 15 1", "5 O",   "201/2", "1/0",
                             "60 ½ ⅔",  "58°30'60\"",  "--5",    "N 5 S",      "58-30", "αα",    "ξ ιβ γ",
                             "ι β",     "Ἀλεξάνδρεια", "58:",    "\xff",       "20?"})
        EXPECT_NE(refusal([&] { parseAngle(text); }), "") << text;
    EXPECT_THAT(refusal([] { parseAngle(std::string(5000, '1')); }), HasSubstr("too long"));
    EXPECT_THAT(refusal([] { parseAngle("5 N", Notation::Decimal, Axis::Lon); }), HasSubstr("longitude"));
}

TEST(Angle, PackedMinutes) {
    EXPECT_DOUBLE_EQ(parseAngle("58,30", Notation::DegreesMinutes), 58.5);
    EXPECT_DOUBLE_EQ(parseAngle("58.3", Notation::DegreesMinutes), 58.5);
    EXPECT_DOUBLE_EQ(parseAngle("-0.06", Notation::DegreesMinutes), -0.1);
    EXPECT_DOUBLE_EQ(parseAngle("58°30'", Notation::DegreesMinutes), 58.5);
    EXPECT_THAT(refusal([] { parseAngle("58.75", Notation::DegreesMinutes); }), HasSubstr("60 minutes"));
    EXPECT_THAT(refusal([] { parseAngle("58.333", Notation::DegreesMinutes); }), HasSubstr("two digits"));
}

#ifndef PTOLEMY_BARE_TOOLCHAIN
TEST(AngleProperty, PrintedAnglesReadBack) {
    expectProperty([] {
        const double degrees = *rc::gen::resize(100, rc::gen::inRange(-21600, 21601)) / 60.0;
        RC_ASSERT(std::abs(parseAngle(formatAngle(degrees)) - degrees) < 1e-12);
        RC_ASSERT(parseAngle(exact(degrees)) == degrees);
    });
}

TEST(AngleProperty, AnyMarksAndHemispheres) {
    expectProperty([] {
        const int d = *rc::gen::resize(100, rc::gen::inRange(0, 181));
        const int m = *rc::gen::inRange(0, 60);
        const int s = *rc::gen::inRange(0, 60);
        const std::string hemisphere = *rc::gen::element("", "N", " S", "E", " W");
        const std::string text =
            concat(d, *rc::gen::element("°", "º ", "*", " "), m, *rc::gen::element("'", "′ ", "’", " "), s,
                   *rc::gen::element("\"", "″", "’’", ""), hemisphere);
        const double sign = hemisphere.size() == 2 ? -1 : 1;
        RC_ASSERT(std::abs(parseAngle(text) - sign * (d + m / 60.0 + s / 3600.0)) < 1e-12);
    });
}
#endif

TEST(GreekNumeral, EveryTwelfthReadsBack) {
    for (int twelfths = 0; twelfths <= 360 * 12; ++twelfths)
        ASSERT_NEAR(parseAngle(formatGreekNumeral(twelfths / 12.0)), twelfths / 12.0, 1e-9)
            << formatGreekNumeral(twelfths / 12.0);
    EXPECT_EQ(formatGreekNumeral(dm(12, 50)), "ιβ 𐅵 γ");
}

TEST(Format, AnglesListsAndOrder) {
    EXPECT_EQ(formatAngle(dm(-14, 28)), "−14°28′");
    EXPECT_EQ(formatAngle(20.9999), "21°00′");
    EXPECT_EQ(formatAngle(-0.001), "0°00′");
    EXPECT_EQ(fixed(-0.001, 1), "0.0");
    EXPECT_EQ(listOf({"a", "b", "c"}, 2), "a, b and 1 more");
    EXPECT_TRUE(naturalLess("U9", "U10"));
    EXPECT_NE(naturalLess("07", "7"), naturalLess("7", "07"));
}

} // namespace
