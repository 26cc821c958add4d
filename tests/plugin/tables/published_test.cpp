#include "core/text/angle.h"
#include "plugin/tables/files/delimited.h"
#include "plugin/tables/signs.h"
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
    Log log;
    const Table table =
        readDelimited(log, "id\tname\tlon\n1\t\"Old camp\t3\n2\tFort\t4\n3\tBig\"\t5\n", {}, {});
    EXPECT_EQ(table.rows.size(), 3U);
    EXPECT_THAT(log.cautions().join(' ').toStdString(), HasSubstr("Rows: 2"));
    EXPECT_EQ(readDelimited(log, "id,name,lon\n1,\"two\nlines\",3\n", {}, {}).rows.at(0).text(1),
              "two\nlines");
}

TEST(Published, JsonRecordsKeepTheirOrderAndMayBeWrappedOrOnePerLine) {
    Log log;
    for (const char* text :
         {R"({"count": 2, "places": [{"z": 1, "at": {"lon": 2.50}}, {"z": 2, "n": ["a", "b"]}]})",
          "{\"z\": 1, \"at\": {\"lon\": 2.50}}\n{\"z\": 2, \"n\": [\"a\", \"b\"]}\n"}) {
        const Table table = readDelimited(log, text, {}, {});
        EXPECT_EQ(table.headings().join(' ').toStdString(), "z at_lon n");
        EXPECT_EQ(QVariant(table.rows.at(0).values.toList()).toStringList().join(',').toStdString(),
                  "1,2.50,");
        EXPECT_EQ(QVariant(table.rows.at(1).values.toList()).toStringList().join(',').toStdString(),
                  "2,,a|b");
    }
    EXPECT_THAT(support::refusal([&] { readDelimited(log, R"([{"a": 1)", {}, {}); }),
                HasSubstr("not valid JSON"));
}

TEST(Published, AFileWithoutHeaderGoesByNumbersAndLosesNoRow) {
    Log log;
    const Table table = readDelimited(log, "a;ια;ξα\nb;ιβ;ξβ\n", {}, {"2", "3"});
    EXPECT_EQ(table.rows.size(), 2U);
    EXPECT_EQ(table.headings().last(), "field_3");
}

} // namespace
