#include "core/text/angle.h"
#include "plugin/files/tables/delimited.h"
#include "plugin/files/tables/signs.h"
#include "tests/support/expect.h"

using namespace ptolemy;
using namespace ptolemy::plugin;
using testing::HasSubstr;

namespace {

double read(const Signs& signs, const char* cell, Axis axis = Axis::Lat) {
    return parseAngle(signs.respelled(cell, axis).toStdString());
}

TEST(Signs, AreThoseOfTheWholeEdition) {
    const Signs stroked({"ιαʹ", "ιβʹβ γ\"", "ξʹδ\"", "νηʹ"});
    EXPECT_DOUBLE_EQ(read(stroked, "ιʹβ\""), 10.5);
    EXPECT_DOUBLE_EQ(read(stroked, "βʹιβ\""), 2 + 1.0 / 12);
    EXPECT_DOUBLE_EQ(read(stroked, "ιβʹβγιβ\""), 12 + 11.0 / 12);
    EXPECT_DOUBLE_EQ(read(stroked, "γ\""), 1.0 / 3);
    EXPECT_DOUBLE_EQ(read(stroked, "β δ\""), 0.75);
    EXPECT_DOUBLE_EQ(read(stroked, "ηʹβ\" νότ."), -8.5);
    EXPECT_EQ(read(stroked, "Ο"), 0);
    EXPECT_EQ(read(stroked, "οʹ", Axis::Lon), 70);

    const Signs plain({"ια", "ιβ 𐅵 γ", "ξ δ"});
    EXPECT_EQ(read(plain, "ο", Axis::Lon), 70);
    EXPECT_FALSE(plain.doubtful("ο", Axis::Lon));
    EXPECT_TRUE(plain.doubtful("ο", Axis::Lat));
    EXPECT_EQ(read(plain, "Äquator"), 0);
    EXPECT_THAT(support::refusal([&] { read(plain, "ια β"); }), HasSubstr("not an angle"));
}

TEST(Published, TwoStrayQuotesSwallowNoRows) {
    const Sheet sheet = readDelimited("id\tname\tlon\n1\t\"Old camp\t3\n2\tFort\t4\n3\tBig\"\t5\n", {}, {});
    EXPECT_EQ(sheet.records.size(), 3U);
    EXPECT_THAT(sheet.warnings.join(' ').toStdString(), HasSubstr("Rows: 2"));
    EXPECT_EQ(readDelimited("id,name,lon\n1,\"two\nlines\",3\n", {}, {}).records.at(0).cells[1],
              "two\nlines");
}

TEST(Published, JsonRecordsKeepTheirOrderAndMayBeWrappedOrOnePerLine) {
    for (const char* text :
         {R"({"count": 2, "places": [{"z": 1, "at": {"lon": 2.50}}, {"z": 2, "n": ["a", "b"]}]})",
          "{\"z\": 1, \"at\": {\"lon\": 2.50}}\n{\"z\": 2, \"n\": [\"a\", \"b\"]}\n"}) {
        const Sheet sheet = readDelimited(text, {}, {});
        EXPECT_EQ(sheet.header.join(' ').toStdString(), "z at_lon n");
        EXPECT_EQ(sheet.records.at(0).cells.join(',').toStdString(), "1,2.50,");
        EXPECT_EQ(sheet.records.at(1).cells.join(',').toStdString(), "2,,a|b");
    }
    EXPECT_THAT(support::refusal([] { readDelimited(R"([{"a": 1)", {}, {}); }), HasSubstr("not valid JSON"));
}

TEST(Published, AFileWithoutHeaderGoesByNumbersAndLosesNoRow) {
    const Sheet sheet = readDelimited("a;ια;ξα\nb;ιβ;ξβ\n", {}, {"2", "3"});
    EXPECT_EQ(sheet.records.size(), 2U);
    EXPECT_EQ(sheet.header.last(), "field_3");
}

} // namespace
