#include "core/base/error.h"
#include "plugin/records/provinces.h"
#include "plugin/records/search/search_index.h"

#include <gmock/gmock.h>

namespace ptolemy::plugin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

LocatedPlace townOf(const QString& id, const QString& passage, const QString& name,
                    const QStringList& siteNames = {}) {
    LocatedPlace place{
        {.id = id, .passage = passage, .names = {name}, .readings = {{10, 50}}, .kind = PlaceKind::Town}};
    if (!siteNames.isEmpty())
        place.candidates = {{.place = id,
                             .site = {.position = {}, .name = siteNames[0], .names = siteNames},
                             .matched = true,
                             .probability = 0.6,
                             .inUse = true}};
    conclude(place);
    return place;
}

SearchIndex indexOf(const std::vector<LocatedPlace>& places) {
    std::vector<SearchEntry> entries;
    entries.reserve(places.size());
    for (const LocatedPlace& place : places)
        entries.push_back(searchEntryOf(place));
    return SearchIndex(entries);
}

std::vector<std::string> keysFor(const SearchIndex& index, const QString& text) {
    std::vector<std::string> keys;
    for (const SearchHit& hit : index.find(text))
        keys.push_back(hit.entry->key.toStdString());
    return keys;
}

TEST(Search, WholeWordsComeBeforePartsAndFamousPlacesBeforeNamesakes) {
    const SearchIndex index =
        indexOf({townOf("part", {}, "Baris", {"Baris", "Itarna", "a", "b", "c", "d", "e", "f", "g"}),
                 townOf("beginning", {}, "Tarnaion polis"), townOf("obscure", {}, "Tarna"),
                 townOf("famous", {}, "Lakos", {"Tarna on the Sea", "a", "b", "c", "d", "e", "f"})});
    EXPECT_THAT(keysFor(index, "tárna"), ElementsAre("famous", "obscure", "beginning", "part"));
    EXPECT_EQ(index.find("itarna").at(0).line, "Baris = Baris (doubtful, 60%) — Itarna");
    EXPECT_THAT(keysFor(index, "Lacus"), ElementsAre("famous"));
    EXPECT_THAT(keysFor(index, " ,"), ElementsAre());
}

TEST(Search, FindsPassagesAsTheyAreCitedAndSaysWhichThereAre) {
    const SearchIndex index = indexOf({townOf("a", "2.3.2", "A"), townOf("b", "2.3.12", "B"),
                                       townOf("c", "2.3.13", "C"), townOf("d", "2.4.12", "D")});
    for (const char* cited : {"II.3.12", "Geog. 2.3.12", "Ptol. II 3,12"})
        EXPECT_THAT(keysFor(index, cited), ElementsAre("b")) << cited;
    EXPECT_THAT(keysFor(index, "2.3.8-13"), ElementsAre("b", "c"));
    EXPECT_THAT(index.excuseFor("2.3.27").toStdString(), HasSubstr("sections 2 to 13"));
}

TEST(Provinces, AreNamedByCodeTitleOrChapter) {
    std::vector<LocatedPlace> places{townOf("a", "2.3.2", "A"), townOf("b", "2.11.1", "B"),
                                     townOf("c", "2.12.1", "C"), townOf("d", "2.13.1", "D")};
    const QStringList codes{"albion", "germania", "raetia", "raetia"};
    const QStringList titles{"Albion, an island", "Great Germania", "", ""};
    for (int i = 0; i < codes.size(); ++i)
        std::tie(places[i].province, places[i].provinceTitle) = std::tie(codes[i], titles[i]);
    const auto heldBy = [&](const QString& text) {
        const Provinces provinces(text, places);
        QString ids;
        for (const LocatedPlace& place : places)
            ids += provinces.holds(place) ? place.id : QString();
        return (ids + ' ' + provinces.title()).toStdString();
    };
    EXPECT_EQ(heldBy(""), "abcd ");
    EXPECT_EQ(heldBy("GERMANIA,albion, an island"), "ab Great Germania and Albion, an island");
    EXPECT_EQ(heldBy("2.11, 2.3"), "ab Great Germania and Albion, an island");
    EXPECT_EQ(heldBy("II,12"), "c Geography 2.12");
    EXPECT_THAT([&] { heldBy("Germany"); },
                testing::ThrowsMessage<Error>(HasSubstr("They have: Great Germania.")));
    EXPECT_THROW(heldBy("albion, 7.1"), Error);
}

} // namespace
} // namespace ptolemy::plugin
