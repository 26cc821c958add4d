#include "core/catalogue/readings.h"
#include "core/catalogue/text_order.h"

#include <gmock/gmock.h>

namespace ptolemy {
namespace {

/// Forty places along a parallel, four to a section.
Catalogue alongAParallel(double lat) {
    Catalogue places;
    for (int i = 0; i < 40; ++i)
        places.push_back(
            {.id = std::to_string(i), .readings = {{{20 + 0.5 * i, lat}}}, .passage = {2, 3, 1 + i / 4}});
    return places;
}

TEST(Readings, TheOneThatFitsItsNeighboursComesFirst) {
    Catalogue places = alongAParallel(40);
    places[10].readings.insert(places[10].readings.begin(), {{25, 43}});
    places[20].readings.push_back({{30, 4}});
    places[30].readings = {{{35, 40.1}}, {{35, 40}}};
    const Catalogue read = withLikeliestReadings(places);
    EXPECT_EQ(read[10].preferred(), (AncientPoint{25, 40}));
    EXPECT_EQ(read[20].preferred(), (AncientPoint{30, 40}));
    EXPECT_LT(read[20].readings.back().probability, 1e-6);
    EXPECT_EQ(read[30].preferred(), (AncientPoint{35, 40.1}));

    places[10].asWritten = true;
    EXPECT_EQ(withLikeliestReadings(places)[10].preferred(), (AncientPoint{25, 43}));
}

TEST(Readings, AWholePassageRegainsItsSignForSouth) {
    Catalogue places = alongAParallel(1);
    for (std::size_t i = 10; i < 20; ++i)
        places[i].readings.push_back({{places[i].preferred().lon, -1}});
    const Catalogue read = withLikeliestReadings(places);
    EXPECT_EQ(std::ranges::count_if(read, [](const Place& own) { return own.preferred().lat < 0; }), 10);
}

TEST(TextOrder, PassagesGiveItWhereRowsAndIdsDoNot) {
    const Catalogue text = alongAParallel(40);
    Catalogue places;
    for (std::size_t k = 0; k < text.size(); ++k)
        places.emplace_back(text[k * 17 % text.size()]).id = std::to_string(k);
    std::vector<double> longitudes;
    for (const std::size_t i : textOrder(places))
        longitudes.push_back(places[i].preferred().lon);
    EXPECT_EQ(longitudes.size(), text.size());
    EXPECT_TRUE(std::ranges::is_sorted(longitudes));

    for (Place& place : places)
        place.passage = {};
    EXPECT_THAT(textOrder(places), testing::IsEmpty());
}

} // namespace
} // namespace ptolemy
