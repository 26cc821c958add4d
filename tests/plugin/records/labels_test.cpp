#include "plugin/records/labels/labels.h"

#include "core/base/random.h"
#include "plugin/records/passages.h"

#include <gmock/gmock.h>

namespace ptolemy::plugin {
namespace {

using testing::ElementsAre;

/// Each row lies a little north of the one before. Gives "kind: label" for each.
std::vector<std::string> labelsOf(const char* type, const std::vector<const char*>& rows) {
    std::vector<PlaceRecord> places;
    places.reserve(rows.size());
    for (const char* row : rows)
        places.push_back({QString::number(places.size()),
                          {},
                          {QString::fromUtf8(row)},
                          "one",
                          type,
                          {{30, 40 + 0.5 * static_cast<double>(places.size())}}});
    readLabels(places);
    std::vector<std::string> labels;
    labels.reserve(rows.size());
    for (const PlaceRecord& place : places)
        labels.push_back((QString(kindName(place.kind)) + ": " + place.label).toStdString());
    return labels;
}

TEST(Labels, ThePartsOfARiverBelongToIt) {
    EXPECT_THAT(
        labelsOf("paralios", {"Amisiou potamou ekbolai", "hē prōtē epistrophē tou potamou",
                              "hai pēgai tou potamou", "Albios potamou ekbolai", "hē meta ton Albin exokhē"}),
        ElementsAre("mouth: Mouth of the Amisios", "bend: First bend of the Amisios",
                    "source: Source of the Amisios", "mouth: Mouth of the Albis",
                    "cape: Cape after the Albis"));
}

TEST(Labels, ARowThatGoesOnFromASourceIsAnotherSource) {
    EXPECT_EQ(labelsOf("paralios", {"Serou potamou ekbolai", "hē kephalē tou potamou", "hē apo dusmōn autēs"})
                  .back(),
              "source: Source of the Seros");
}

TEST(Labels, TheSentenceOfAnotherEditionSaysWhatARowIs) {
    const auto labelOf = [](const char* type, const char* row, const char* name, const char* sentence) {
        std::vector<PlaceRecord> places = {{.id = "1",
                                            .names = {QString::fromUtf8(row), name},
                                            .type = type,
                                            .readings = {{30, 40}},
                                            .sentence = sentence}};
        readLabels(places);
        return (QString(kindName(places[0].kind)) + ": " + places[0].label).toStdString();
    };
    EXPECT_EQ(labelOf("rivers", "ho te Seros", "Seros", "Two rivers flow into the Nemba; the Seros rises in"),
              "source: Source of the Seros");
    EXPECT_EQ(labelOf("rivers", "tēs Dolias thalassēs", "Seros river",
                      "The Seros river flows into the Dolian sea at"),
              "mouth: Mouth of the Seros");
    EXPECT_EQ(
        labelOf("rivers", "tō Serō potamō", "it", "From its sources in the hills, it joins the Seros at"),
        "confluence: Confluence of the Seros");
    EXPECT_EQ(labelOf("rivers", "potamos apo tou Serou ektrepomenos", "a river",
                      "A river branches off from the Seros, and its springs are at"),
              "source: Source of a branch of the Seros");
    EXPECT_EQ(labelOf("paralios", "Tirsikon", "the Tirsic mouth", ""), "mouth: Tirsikon");
    EXPECT_EQ(labelOf("boundaries", "Maura", "Maura", "Near it lies an island called Maura, at"),
              "island: Maura");
    EXPECT_EQ(labelOf("boundaries", "to de Lanton", "Cape Lantum", ""), "cape: Lanton");
    EXPECT_EQ(labelOf("paralios", "tas en Doliadi Pēgas", "Pegai in the Dolid", ""), "town: Pegai");
    EXPECT_EQ(labelOf("boundaries", "Seros", "Seros", "The bend of the river that is called the Seros"),
              "confluence: Confluence with the Seros");
    EXPECT_EQ(labelOf("boundaries", "thesis", "the mouths of the Seros river",
                      "From the hills to the mouths of the Seros river, at"),
              "mouth: Mouth of the Seros");
    EXPECT_EQ(labelOf("towns", "Tirsōnos", "Orsa, the royal seat of Tirson", ""), "town: Orsa");
    EXPECT_EQ(labelOf("towns", "Plakōnian", "Placonia", ""), "town: Plakōnia");
    EXPECT_EQ(labelOf("islands", "Orsa", "Orsa", "The larger has two cities: Orsa"), "town: Orsa");
    EXPECT_EQ(labelOf("rivers", "hē Orsitis", "Orsitis", "There are lakes, one of which is called Orsitis"),
              "lake: Orsitis");
    EXPECT_EQ(labelOf("paralios", "Doliēs en kolpō, kaloumenō Orsa", "Orsa, a harbour", ""), "harbour: Orsa");
    EXPECT_EQ(
        labelOf("rivers", "epistrophēs", "limit", "Below the Nemba, the Seros is the boundary from the bend"),
        "bend: Bend of the Seros");
    // These only lie near a part of a river, or lead to one.
    EXPECT_EQ(labelOf("paralios", "Orsa", "Orsa", "After the mouth of the Seros, Orsa"), "town: Orsa");
    EXPECT_EQ(labelOf("rivers", "ektropē tou Serou eis to Tirsa stoma",
                      "branch of the Seros into the Tirsa mouth", ""),
              "branch: Branch of the Seros to Tirsa");
}

TEST(Labels, MouthsThatTheTextCountsAreOfOneRiver) {
    std::vector<PlaceRecord> places;
    for (const auto& [name, sentence] :
         {std::pair("Orsa", "The western mouth of the River Serus called Orsa"),
          {"Tirsa", ""},
          {"Nemba", "The 2nd called Nemba"}})
        places.push_back(
            {.id = name, .names = {name}, .type = "coast", .readings = {{30, 40}}, .sentence = sentence});
    readLabels(places);
    EXPECT_THAT(eachOf(places, &PlaceRecord::kind),
                ElementsAre(PlaceKind::Mouth, PlaceKind::Town, PlaceKind::Mouth));
    EXPECT_THAT(eachOf(places, &PlaceRecord::feature), ElementsAre("Serus", "", "Serus"));
}

TEST(Labels, NotAllThatLiesByARiverIsPartOfIt) {
    EXPECT_THAT(labelsOf("rivers", {"hoi Dolou bōmoi", "tēn apo tou Serou potamou ektrepomenēn limnēn"}),
                ElementsAre("place: Dolou bōmoi", "lake: Lake near Dolou"));
    EXPECT_EQ(labelsOf("paralios", {"Orsa", "hē pros anatolas epistrophē"}).back(),
              "place: Bend of the coast near Orsa");
}

TEST(Labels, InGreekLettersInLatinAndInEnglish) {
    const auto expected = ElementsAre("mouth: Mouth of the Amisios", "source: Source of the Amisios");
    EXPECT_THAT(labelsOf("coast", {"Ἀμισίου ποταμοῦ ἐκβολαί", "αἱ πηγαὶ τοῦ ποταμοῦ"}), expected);
    EXPECT_THAT(labelsOf("coast", {"mouth of the Amisios river", "the sources of the river"}), expected);
    EXPECT_THAT(labelsOf("coast", {"Amisii fluvii ostia", "fontes fluvii"}),
                ElementsAre("mouth: Mouth of the Amisius", "source: Source of the Amisius"));
}

TEST(Labels, ABareAndIsTheOtherEndOfARange) {
    for (const char* conjunction : {"kai", "καὶ", "et", "and"})
        EXPECT_THAT(
            labelsOf("mountains", {"Abnoba", conjunction, "to Adoula oros"}),
            ElementsAre("range: Abnoba, south end", "range: Abnoba, north end", "mountain: Adoula oros"));
}

TEST(Labels, AnExtremeBelongsToItsIslandUnlessItOpensASeries) {
    EXPECT_THAT(
        labelsOf("islands", {"Doumna nēsos", "its northernmost point", "ta men dusmikōtata epekhei moiras"}),
        ElementsAre("island: Doumna nēsos", "island: Doumna, north end",
                    "island: Island near Doumna, west end"));
}

TEST(Labels, ANameIsFoundInItsPhraseAndNeverCut) {
    EXPECT_THAT(
        labelsOf("interior-poleis",
                 {"Astu Rhōmē", "Legiōn l Oulpia eita Agrippinēnsis", "Eborakon, Legiōn Nikēphoros",
                  "Antiokheia hē epi tou Orontou potamou", "Gaboantouikōn eulimenos kolpos", "Ad Ficum"}),
        ElementsAre("town: Rhōmē", "town: Agrippinēnsis", "town: Eborakon", "town: Antiokheia",
                    "gulf: Gaboantouikōn eulimenos kolpos", "town: Ad Ficum"));
}

TEST(Labels, ANameWithItsNounIsPutIntoTheNominative) {
    EXPECT_THAT(labelsOf("paralios", {"tēn Orsitin limnēn", "tas Tirsōnidas limnas", "tou Lantou akrōtēriou",
                                      "tous Hērakleous bōmous", "Dolou nēsos", "Ekrēgma Orsidos limnēs"}),
                ElementsAre("lake: Orsitis limnē", "lake: Tirsōnides limnai", "cape: Lanton akrōtērion",
                            "town: Hērakleous bōmoi", "island: Dolou nēsos", "lake: Ekrēgma Orsidos limnēs"));
}

TEST(Labels, AnEnglishNameIsNoScrapOfItsPhrase) {
    EXPECT_THAT(labelsOf("coast", {"City of Orsa", "Nemba trading post", "Dia island",
                                   "4th Legion Flavia Tirsa", "Emporion of the Dolai",
                                   "the above-mentioned Lanta", "Maura anchorage", "entering Dolia"}),
                ElementsAre("town: Orsa", "town: Nemba trading post", "island: Dia island", "town: Tirsa",
                            "town: Emporion of the Dolai", "town: Lanta", "harbour: Maura anchorage",
                            "place: Place near Maura"));
}

TEST(Labels, ARowWithoutANameSaysWhatAndWhereItIs) {
    EXPECT_THAT(labelsOf("boundaries", {"peratos", "Tabana polis", "kai", "?", "hai pēgai"}),
                ElementsAre("boundary: Boundary point near Tabana", "town: Tabana polis",
                            "town: Tabana polis, second point", "boundary: Boundary point near Tabana",
                            "source: Source near Tabana"));
}

TEST(Labels, APartGoesToTheRiverThatTheWordsMean) {
    EXPECT_THAT(labelsOf("boundaries", {"Dierna", "tou Tura potamou", "hē prōtē pros liba epistrophē",
                                        "hē kata tēn Rhabōnos tou potamou ektropēn", "tou Pontou"}),
                ElementsAre("place: Dierna", "river: Course of the Turas", "bend: First bend near Dierna",
                            "branch: Branch of the Rhabōn", "boundary: Boundary at Pontos"));
    EXPECT_THAT(
        labelsOf("rivers", {"hē men tou Isaros pros ton Rhodanon sumbolē", "hē de tou Drouentia moiras"}),
        ElementsAre("confluence: Confluence of the Isar and the Rhodanos",
                    "confluence: Confluence of the Drouentias"));
}

TEST(Labels, NamelessCapesAreCounted) {
    EXPECT_THAT(labelsOf("paralios", {"Akra polis", "hē ephexēs exokhē", "hē eti ephexēs kai arktikōtatē"}),
                ElementsAre("town: Akra polis", "cape: Cape after Akra", "cape: Cape 2 after Akra"));
}

TEST(Labels, AnyJumbleOfWordsGetsALabelAndAKind) {
    const QStringList words =
        QStringLiteral("kai hē tou tēs ē men de kata pros apo meta eita Legiōn potamou ekbolai pēgai sumbolē "
                       "ektropē epistrophē peras meson akron oros nēsou polis mētropolis dutikon prōtē of "
                       "the river Albios Ἄλβιν ou , [ ) ? 12 .")
            .split(' ');
    Random random(1);
    const auto draw = [&](qsizetype count) {
        return static_cast<int>(random.uniform(0, static_cast<double>(count)));
    };
    for (int trial = 0; trial < 500; ++trial) {
        std::vector<PlaceRecord> places;
        for (int row = 0; row < 20; ++row) {
            QStringList text;
            for (int count = draw(7); count > 0; --count)
                text << words[draw(words.size())];
            places.push_back({QString::number(row),
                              {},
                              {text.join(' ')},
                              {},
                              QStringList{"rivers", "mountains", "islands", ""}[draw(4)],
                              {{30, 40.0 + row}}});
        }
        readLabels(places);
        for (const PlaceRecord& place : places)
            ASSERT_FALSE(place.label.isEmpty() || place.kind == PlaceKind::Unknown)
                << place.name().toStdString();
    }
}

TEST(Labels, PassagesAreFoundInAddressesAndIds) {
    EXPECT_EQ(passageIn("http://example.org/ptolemy/geography-2.3.12/"), "2.3.12");
    EXPECT_EQ(passageIn("urn:cts:greekLit:tlg0363.tlg009.ed:7.1.95"), "7.1.95");
    EXPECT_EQ(passageIn("2.04.03.01"), "2.4.3");
    EXPECT_EQ(passageIn("page 12"), "");
}

TEST(Labels, PassagesMayHaveRomanNumbersAndRanges) {
    for (const char* text :
         {"II 3,1", "II.3.1", "Ptol. Geog. II 3, 1", "ii.iii.1", "Geog.2.3.1", "2,3,1", "2.3.1; 2.4.2"})
        EXPECT_EQ(passageIn(text), "2.3.1") << text;
    for (const char* text : {"4.5.8-9", "IV 5, 8–9", "4.5.8-4.5.9"})
        EXPECT_EQ(passageIn(QString::fromUtf8(text)), "4.5.8-9") << text;
    EXPECT_EQ(passageIn("VIII 3"), "8.3");
    EXPECT_EQ(passageIn("IX 3,1"), "");
}

/// Each row has several names.
std::vector<std::string> labelsOfNames(const char* type, const std::vector<QStringList>& rows) {
    std::vector<PlaceRecord> places;
    places.reserve(rows.size());
    for (const QStringList& names : rows)
        places.push_back({QString::number(places.size()), {}, names, "one", type, {{30, 40}}});
    readLabels(places);
    std::vector<std::string> labels;
    labels.reserve(rows.size());
    for (const PlaceRecord& place : places)
        labels.push_back(place.label.toStdString());
    return labels;
}

TEST(Labels, GreekIsSpeltAsScholarsDo) {
    EXPECT_THAT(labelsOfNames("towns", {{"Smurna", "Σμύρνα"},
                                        {"Agkura", "Ἄγκυρα"},
                                        {"Aggura ē Agkura", "Ἄγγυρα ἢ Ἄγκυρα"},
                                        {"Πύῤῥα"},
                                        {"Khaunoi", "Χαῦνοι"},
                                        {"Ὑρία"},
                                        {"Lugdunum", "Λούγδουνον"}}),
                ElementsAre("Smyrna", "Ankyra", "Ankyra", "Pyrrha", "Chaunoi", "Hyria", "Lugdunum"));
}

TEST(Labels, ARowWithoutANameTakesThatOfAnotherEdition) {
    EXPECT_THAT(
        labelsOfNames("islands", {{"Doumna nēsos", "Dumna island"},
                                  {"ta men dusmikōtata", "island Maura, the part farthest to the west"},
                                  {"ta de anatolikōtata", "that which is farthest eastward"}}),
        ElementsAre("Doumna nēsos", "Maura, west end", "Maura, east end"));
}

} // namespace
} // namespace ptolemy::plugin
