#include "core/search/memo.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

Catalogue westAndEast() {
    Catalogue places = simulate({.identified = 80, .unidentified = 10}, 1).places;
    for (Place place : simulate({.identified = 80, .centre = {40, 35}}, 2).places) {
        place.id += "east";
        place.region = "east";
        places.push_back(place);
    }
    return places;
}

std::vector<double> numbersOf(const Rectification& result) {
    std::vector<double> numbers;
    for (const PlaceResult& place : result.places)
        numbers.insert(numbers.end(), {place.rectified.lon, place.rectified.lat, place.ellipse.major,
                                       place.unit ? static_cast<double>(*place.unit) : -1,
                                       place.match ? place.match->support : -1});
    return numbers;
}

TEST(Memo, AfterAnyChangeTheResultIsThatOfAFreshRunAndOnlyThatRegionIsSampled) {
    Memo first;
    rectified(westAndEast(), {.rotate = false, .memo = &first});
    const std::vector<std::function<void(Place&)>> changes = {
        [](Place& place) { place.candidates.clear(); },
        [](Place& place) { place.candidates.front().position.lat += 0.1; },
        [](Place& place) { place.readings.front().position.lon += 0.25; },
        [](Place& place) {
            place.candidates.push_back({{41, 35}});
        }};
    for (const auto& change : changes) {
        Catalogue places = westAndEast();
        change(places.back());
        Memo second(first.used());
        EXPECT_EQ(numbersOf(rectified(places, {.rotate = false, .memo = &second})),
                  numbersOf(rectified(places, {.rotate = false})));
        const auto recalled =
            std::count_if(second.used().begin(), second.used().end(),
                          [&](const auto& entry) { return first.used().contains(entry.first); });
        EXPECT_GE(recalled, 3);
        EXPECT_GE(std::ssize(second.used()) - recalled, 3);
    }
}

TEST(Memo, OtherSettingsAreNotMistakenForTheEarlierOnes) {
    Memo first;
    rectified(westAndEast(), {.rotate = false, .memo = &first});
    for (RectifySettings settings : std::vector<RectifySettings>{{.rotate = false, .seed = 2},
                                                                 {.rotate = false, .reachKm = 60},
                                                                 {.rotate = false, .scales = {1.3, {}}},
                                                                 {.rotate = false, .levels = {0.3, 0.05}}}) {
        const std::vector<double> fresh = numbersOf(rectified(westAndEast(), settings));
        Memo second(first.used());
        settings.memo = &second;
        EXPECT_EQ(numbersOf(rectified(westAndEast(), settings)), fresh);
    }
}

TEST(Memo, ComputesOnlyWhatItLacksAndKeepsOnlyWhatWasUsed) {
    Memo memo({{1, {5, 6}}, {2, {7}}, {3, {8}}});
    const auto compute = [] { return Memo::Values{0, 0}; };
    EXPECT_EQ(memo.recall(1, 2, compute), (Memo::Values{5, 6}));
    EXPECT_EQ(memo.recall(2, 2, compute), (Memo::Values{0, 0}));
    EXPECT_EQ(memo.used(), (Memo::Entries{{1, {5, 6}}, {2, {0, 0}}}));
}

} // namespace
