#include "core/base/random.h"
#include "plugin/tables/files/delimited.h"
#include "plugin/tables/notation.h"

#include <gmock/gmock.h>

namespace ptolemy::plugin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Edition {
    explicit Edition(const char* text) : table(readDelimited(log, text, {}, {})) {}

    std::vector<std::string> operator[](const char* column) const {
        std::vector<std::string> cells;
        cells.reserve(table.rows.size());
        for (const Row& row : table.rows)
            cells.push_back(row.text(table.find(column)).toStdString());
        return cells;
    }

    /// Longitudes and latitudes in turn, in arc minutes.
    std::vector<long> minutes() const {
        std::vector<long> values;
        for (const Row& row : table.rows)
            for (const Axis axis : axes) {
                AngleColumns columns;
                columns[Part::Degrees] = table.find(axis == Axis::Lon ? "lon" : "lat");
                values.push_back(std::lround(
                    60 * readAngle(row, columns, {Notation::Decimal, Signs()}, axis).value_or(-999)));
            }
        return values;
    }

    Log log;
    Table table;
};

TEST(RunningText, HasANameAHeadingAndATypeForEachPair) {
    const Edition edition(R"(A translation, made in 1900. It counts 360° to the circle.

§ 3.2.1  The land of Borania is washed by the sea, and its coast runs thus:
Lanta promontory . 30°00' . 40°10'
mouth of the Serus river 30°20' 40°

§ 3.2.2  Below the hills dwell the Dolai, among whom are these towns: Nemba 31°15' . 40°30' Tirsa or Tyrsa 31°30', 41°
Further east are the Kaloi, their city being Orsa 32°00' . 41°05'

§ 3.2.3  The greatest mountains are the Pindara, whose extremities lie at 31° . 42° and 33° . 42°30'

§ 3.2.4  Far out lies the island Maura. The part that is farthest to the west is at 28° . 39°
)");
    EXPECT_THAT(edition["id"], ElementsAre("3.2.1.1", "3.2.1.2", "3.2.2.1", "3.2.2.2", "3.2.2.3", "3.2.3.1",
                                           "3.2.3.2", "3.2.4.1"));
    EXPECT_THAT(edition["name"],
                ElementsAre("Lanta promontory", "mouth of the Serus river", "Nemba", "Tirsa or Tyrsa", "Orsa",
                            "Pindara", "and", testing::StartsWith("island Maura, ")));
    EXPECT_THAT(edition["type"], ElementsAre("coast", "coast", "inland", "inland", "inland", "mountains",
                                             "mountains", "islands"));
    EXPECT_THAT(edition["heading"][3], HasSubstr("the Dolai"));
    EXPECT_EQ(edition["sentence"][4], "Further east are the Kaloi, their city being Orsa");
    EXPECT_EQ(edition["province"].front(), "3.2");
    EXPECT_THAT(edition.log.cautions(), testing::IsEmpty());
}

TEST(RunningText, AListOfLakesOrMountainsGoesOnWithoutItsNoun) {
    const Edition edition("§ 3.2.1 The towns are: Nemba 31° . 40°\n"
                          "§ 3.2.2 The river forms these lakes: Dolitis 30° . 40°\nand Sirna 30° . 41°\n"
                          "§ 3.2.3 The extremes of the Pindara mountains are at 31° . 42° and 33° . 42°\n"
                          "of the Tirsian 34° . 42° and 35° . 42°\n");
    EXPECT_EQ(edition["name"].at(5), "Tirsian");
    EXPECT_THAT(edition["type"],
                ElementsAre("inland", "lakes", "lakes", "mountains", "mountains", "mountains", "mountains"));
}

TEST(RunningText, APlaceIsNotNamedAfterWhatItLiesBeside) {
    const Edition edition(
        "§ 3.2.1 The side on the ocean that is called Dolian, beginning at the Lanta promontory 30° 40°\n"
        "And one large island, lying opposite the mouth of the river Serus 31° 40°\n"
        "Nemba 32° 41°\n");
    EXPECT_THAT(edition["name"], ElementsAre("Lanta promontory", HasSubstr("large island"), "Nemba"));
}

TEST(RunningText, TheCoordinatesBelongToWhatTheSentenceComesTo) {
    const std::vector<std::pair<const char*, const char*>> sentences = {
        {"Below the Serus river Nemba", "Nemba"},
        {"From south of the river Nemba", "Nemba"},
        {"In the Dolian Gulf Nemba", "Nemba"},
        {"An island lying off Borania, Maura", "Maura"},
        {"Near Borania Mt. Pindara, midpoint", "Mt. Pindara"},
        {"After the Serus river mouth, Lanta promontory", "Lanta promontory"},
        {"Below these are the Dolai, whose city is Nemba", "Nemba"},
        {"The Dolite nome and its metropolis, from west of the river, Great Orsa", "Great Orsa"},
        {"Mt. Pindara which stretches to the sea, and the western part of Tirsa",
         "the western part of Tirsa"},
        {"Orsa to the east of the river", "Orsa"},
        {"Orsa, the royal seat of Tirson", "Orsa, the royal seat of Tirson"},
        {"Orsa which now is called Nemba", "Orsa which now is called Nemba"},
        {"Orsa; the river Serus flows around it", "Orsa"},
        {"Pindara mountain, from which flow the Serus river, the Dolus river and others, midpoint",
         "Pindara mountain"},
        {"The rivers that flow through this land are the Serus river, which flows into the sea at",
         "Serus river"},
        {"where it joins with the Serus river", "where it joins with the Serus river"},
        {"It is bounded by Dolia along the Serus river to the Lanta promontory, which is at",
         "Lanta promontory"},
        {"On the east by the Serus river until the bend at Orsa city at", "the bend at Orsa city"},
        {"On the south by the Dolian sea, on which is the city Orsa", "Orsa"},
        {"Borania is bounded on the west by Dolia along that line as far as the end point at", "limit"},
        {"the border of Borania on the Dolian gulf", "limit"},
        {"die Stadt Nemba am Flusse", "die Stadt Nemba am Flusse"}};
    for (const auto& [sentence, name] : sentences) {
        const std::string text = std::string("§ 3.2.1 Alpha 1° 2°\nBeta 1° 3°\n") + sentence + " 30° 40°\n";
        EXPECT_EQ(Edition(text.c_str())["name"].back(), name) << sentence;
    }
}

TEST(RunningText, ATownByAMountainIsNoMountain) {
    const Edition edition("§ 3.2.1 The inland towns are: Nemba 31° . 40°\nOrsa near Mount Pindara 30° . 40°\n"
                          "§ 3.2.2 The noted mountains are the Tirsa, with midpoint at 31° . 42°\n");
    EXPECT_THAT(edition["type"], ElementsAre("inland", "inland", "mountains"));
}

TEST(RunningText, AListIsOfTheCoastOnlyIfTheCoastGoesOn) {
    const Edition edition("§ 3.2.1 Borania is bounded by Dolia as far as the Serus river at 29° 40°\n"
                          "§ 3.2.2 Lanta promontory 30° 40°\n§ 3.2.3 Of the Dolai: Nemba 31° 40°\n"
                          "§ 3.2.4 mouth of the Tirsa river 32° 40°\nmid-point of its length 32° 42°\n"
                          "§ 3.2.5 On the Serus: Orsa 33° 43°\nMaura 34° 43°\n");
    EXPECT_THAT(edition["type"],
                ElementsAre("boundaries", "coast", "coast", "coast", "rivers", "inland", "inland"));
}

TEST(RunningText, TheTownsOfAnIslandStayAmongTheIslands) {
    const Edition edition("§ 3.2.1 The inland cities are:\nNemba 31° 40°\n"
                          "§ 3.2.2 And a sea island off it called Maura 30° 41°\n"
                          "§ 3.2.3 The islands are:\nLanta 29° 41°\nand Dia, with two cities:\nOrsa 28° 41°\n"
                          "§ 3.2.4 Dolia is bounded by Borania as far as the end point at 27° 40°\n");
    EXPECT_THAT(edition["type"], ElementsAre("inland", "islands", "islands", "islands", "boundaries"));
    // A section that has a sentence of its own does not stand under the heading before it.
    EXPECT_EQ(edition["heading"][1], "");
}

TEST(RunningText, AnyJumbleOfWordsGivesARowForEachPair) {
    const QStringList words =
        QStringLiteral("the of and , ; : . ( ) It it its that which whose from to until in is are called "
                       "bounded by joins flowing city river mouth Mt. limit south nome Orsa Are")
            .split(' ');
    constexpr std::size_t pairs = 3000;
    Random random(1);
    QString text = "§ 3.2.1 ";
    for (std::size_t row = 0; row < pairs; ++row) {
        for (std::size_t count = random.below(12); count > 0; --count)
            text += words[static_cast<int>(random.below(words.size()))] + ' ';
        text += "30° 40°\n";
    }
    EXPECT_EQ(Edition(text.toUtf8().data())["name"].size(), pairs);
}

TEST(RunningText, KnowsTheSouthAndTheEquatorAndNamesWhatIsGarbled) {
    const Edition edition("§ 4.8.1 Alpha 10° . 8°25' S.\nBeta 11°00' . on the Equator\nGamma 12º30′ −3º\n"
                          "Delta 1l3° . 4°\nEpsilon 14° . 5° 3O'\nZeta 15*20 6*45 N.\n");
    EXPECT_THAT(edition.minutes(), ElementsAre(600, -505, 660, 0, 750, -180, 920, 405));
    EXPECT_THAT(edition.log.cautions().value(0).toStdString(), HasSubstr("Lines: 4, 5"));
}

TEST(RunningText, TakesThePassagesAndAnglesOfOtherEditions) {
    for (const char* text :
         {"II 3,1 Alpha 21°30′ 61°\nBeta 20°20′ 60°15′\nII 3,2 Gamma 19° 59°\n",
          "[2.3.1] Alpha 21;30 61;0\r\nBeta 20;20 60;15\r\n[2.3.2] Gamma 19;0 59;0\r\n",
          "Book II\nChapter 3. Albion\n1. Alpha 21 30 61 00\nBeta 20 20 60 15\n2. Gamma 19 00 59 00",
          "2.3.1\nAlpha\t21½\t61\nBeta\t20⅓\t60¼\n2.3.2\nGamma\t19\t59\n",
          "LIBER II CAP. III\n§ 1 Alpha κα 𐅵 ξα\nBeta κ γ ξ δ\n§ 2 Gamma ιθ νθ\n"}) {
        const Edition edition(text);
        EXPECT_THAT(edition["name"], ElementsAre("Alpha", "Beta", "Gamma")) << text;
        EXPECT_THAT(edition["passage"], ElementsAre("2.3.1", "2.3.1", "2.3.2")) << text;
        EXPECT_THAT(edition.minutes(), ElementsAre(1290, 3660, 1220, 3615, 1140, 3540)) << text;
    }
}

TEST(RunningText, ATableThatBeginsWithPassagesStaysATable) {
    const Edition table(
        "passage\tname\tlon\tlat\n2.3.1\tA\t21°\t61°\n2.3.1\tB\t20°\t60°\n2.3.2\tC\t19°\t59°\n");
    EXPECT_EQ(table.table.width(), 4);
}

} // namespace
} // namespace ptolemy::plugin
