#include "core/collation/collate.h"
#include "core/collation/references.h"

#include "core/base/random.h"

#include <gmock/gmock.h>

#include <numeric>

namespace ptolemy {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A walk on Ptolemy's grid, with invented names and ten places to a section.
std::vector<Mention> inventedText(std::uint64_t seed, int count = 300) {
    Random random(seed);
    const auto oneOf = [&](std::string_view letters) {
        return letters[static_cast<std::size_t>(random.uniform(0, static_cast<double>(letters.size())))];
    };
    std::vector<Mention> text;
    AncientPoint at{30, 40};
    for (int i = 0; i < count; ++i) {
        std::string name;
        for (int syllable = 0; syllable < 4; ++syllable)
            name += {oneOf("bdglmnprst"), oneOf("aeio")};
        for (const Axis axis : axes)
            at[axis] += std::round(random.uniform(-6, 6)) / 12;
        text.push_back({std::to_string(i), {name + "kon"}, {at}, {{2, 3, 1 + i / 10}}});
    }
    return text;
}

/// The share of the other list's places that have their own partner, which `origins` gives.
double shareRight(const Collation& collation, const std::vector<std::size_t>& origins) {
    double right = 0;
    for (std::size_t j = 0; j < origins.size(); ++j) {
        EXPECT_EQ(collation.partners[j].value_or(origins[j]), origins[j]) << j;
        right += collation.partners[j] ? 1 : 0;
    }
    return right / static_cast<double>(origins.size());
}

TEST(Collation, JoinsAnEditionWithItsOwnNumbersSpellingsSlipsAndGaps) {
    const std::vector<Mention> text = inventedText(1);
    std::vector<Mention> other;
    std::vector<std::size_t> origins;
    for (std::size_t k = 0; k < text.size(); ++k) {
        const std::size_t i = k % 50 == 7 ? k + 1 : k % 50 == 8 ? k - 1 : k;
        if (i % 23 == 0)
            continue;
        Mention own = text[i];
        own.id = std::to_string(other.size());
        own.names[0].replace(8, 3, "cum");
        own.passages[0].section += 4;
        own.readings[0].lon += i % 6 == 0 ? 3 : 0;
        own.readings[0].lat *= i % 31 == 0 ? -1 : 1;
        if (i % 10 == 0)
            own.names = {"the next promontory"};
        other.push_back(own);
        origins.push_back(i);
    }
    const Collation collation = collate(text, other);
    EXPECT_FALSE(collation.byIds);
    EXPECT_GE(shareRight(collation, origins), 0.99);
}

TEST(Collation, NeighboursWhoseCoordinatesAreExchangedGoByTheirNames) {
    const std::vector<Mention> text = inventedText(1);
    std::vector<Mention> other = text;
    for (Mention& own : other)
        own.id.clear();
    std::swap(other[10].readings, other[11].readings);
    std::swap(other[20].names, other[21].names);
    const Collation collation = collate(text, other);
    EXPECT_EQ(collation.partners[10], 10U);
    EXPECT_EQ(collation.partners[11], 11U);
    EXPECT_EQ(collation.partners[20], 21U);
    EXPECT_EQ(collation.partners[21], 20U);
}

TEST(Collation, ARowWithoutANameKeepsItsPlaceThoughADistantOneHasItsCoordinates) {
    std::vector<Mention> text = inventedText(1);
    std::vector<Mention> other = text;
    for (Mention& own : other)
        own.id.clear();
    text[20].names.clear();
    other[20].readings.front().lon += 0.25;
    Mention stranger = other[5];
    stranger.names = {"bruon aigialos"};
    stranger.readings = text[20].readings;
    other.insert(other.begin() + 5, stranger);
    const Collation collation = collate(text, other);
    EXPECT_EQ(collation.partners[21], 20U);
    EXPECT_EQ(collation.partners[5], std::nullopt);
}

TEST(Collation, NeedsNoOrderAndNoNames) {
    const std::vector<Mention> text = inventedText(2);
    std::vector<std::size_t> origins(text.size());
    std::iota(origins.begin(), origins.end(), 0);
    std::ranges::sort(origins, {}, [&](std::size_t i) { return text[i].names; });
    std::vector<Mention> sorted;
    std::vector<Mention> nameless;
    for (std::size_t j = 0; j < text.size(); ++j) {
        sorted.push_back({{}, text[origins[j]].names, text[origins[j]].readings});
        nameless.push_back({std::to_string(j + 1), {}, text[j].readings});
    }
    EXPECT_EQ(shareRight(collate(text, sorted), origins), 1);
    std::ranges::sort(origins);
    EXPECT_EQ(shareRight(collate(text, nameless), origins), 1);
}

TEST(Collation, AnotherTextJoinsNextToNothing) {
    std::vector<Mention> other = inventedText(4);
    for (Mention& own : other)
        own.id.clear();
    const Collation collation = collate(inventedText(3), other);
    EXPECT_LT(std::ranges::count_if(collation.partners, [](const auto& own) { return own.has_value(); }), 30);
}

TEST(Collation, AnApparatusGoesByItsIdsEvenToAnotherPlacesCoordinates) {
    const std::vector<Mention> text = inventedText(5);
    const std::vector<Mention> other = {
        {"7", {}, text[90].readings}, {"12", {}, {{70, 10}}}, {"none", {}, {{1, 1}}}};
    const Collation collation = collate(text, other);
    EXPECT_TRUE(collation.byIds);
    EXPECT_THAT(collation.partners, ElementsAre(7, 12, std::nullopt));
}

TEST(Collation, TwoPlacesThatHaveExchangedTheirIdsKeepTheirText) {
    const std::vector<Mention> text = inventedText(6);
    std::vector<Mention> other = text;
    std::swap(other[20].id, other[21].id);
    std::vector<std::size_t> origins(text.size());
    std::iota(origins.begin(), origins.end(), 0);
    EXPECT_EQ(shareRight(collate(text, other), origins), 1);
}

std::vector<Mention> smallText() {
    return {{"a", {"boreion akron"}, {{11, 61}}, {{2, 2, 1}}},
            {"b", {"tamaros potamou ekbolai"}, {{15, 52}}, {{2, 2, 2}}},
            {"c", {"boreion akron"}, {{11, 61}}, {{2, 2, 3}}},
            {"d", {"alauna"}, {{22, 59}}, {{2, 3, 7}}},
            {"e", {"lindon"}, {{23, 59}}, {{2, 3, 7}}},
            {"f", {"alauna"}, {{23, 58}}, {{2, 3, 8}}},
            {"g", {"tamare"}, {{15, 53}}, {{2, 3, 9}}}};
}

std::vector<std::size_t> meantBy(const Reference& reference, std::vector<Reference> others = {}) {
    others.push_back(reference);
    return resolveReferences(smallText(), others).back().places;
}

TEST(References, ANameAPassageOrCoordinatesSuffice) {
    EXPECT_THAT(meantBy({{{}, {"lindum"}}}), ElementsAre(4));
    EXPECT_THAT(meantBy({{{}, {}, {}, {{2, 3, 8}}}}), ElementsAre(5));
    EXPECT_THAT(meantBy({{{}, {}, {{23, 58}}}}), ElementsAre(5));
    EXPECT_THAT(meantBy({{{}, {"tamara"}}}), ElementsAre(6));
    EXPECT_THAT(meantBy({{{}, {"mouth of the tamarus"}}}), ElementsAre(1));
    EXPECT_THAT(meantBy({{{}, {"boreum promontorium"}}}), ElementsAre(0));
    EXPECT_THAT(meantBy({{{}, {"eboracum"}}}), IsEmpty());
    EXPECT_THAT(meantBy({{{}, {}, {}, {{2, 3, 30}}}}), IsEmpty());
    EXPECT_THAT(meantBy({}), IsEmpty());
}

TEST(References, NamesakesNeedMoreThanTheirName) {
    EXPECT_THAT(meantBy({{{}, {"alauna"}}}), ElementsAre(3, 5));
    EXPECT_THAT(meantBy({{{}, {}, {}, {{2, 3, 7}}}}), ElementsAre(3, 4));
    EXPECT_THAT(meantBy({{{}, {}, {}, {{2, 3, 7}}}, {"lindum"}}), ElementsAre(4));
    EXPECT_THAT(meantBy({{{}, {"alauna"}, {}, {{2, 3, 8}}}}), ElementsAre(5));
}

TEST(References, TheSectionsOfAnotherEditionDecideNothing) {
    EXPECT_THAT(meantBy({{{}, {"alauna"}, {}, {{2, 3, 8}}}}, {{{{}, {"lindum"}, {}, {{2, 3, 8}}}}}),
                ElementsAre(3, 5));
}

TEST(References, IdsCountUnlessSeveralNamesContradictThem) {
    EXPECT_THAT(meantBy({{"d", {"lindum"}}}), ElementsAre(3));
    EXPECT_THAT(meantBy({{"d", {"lindum"}}}, {{{"f", {"tamara"}}}, {{"b", {"boreion akron"}}}}),
                ElementsAre(4));
}

} // namespace
} // namespace ptolemy
