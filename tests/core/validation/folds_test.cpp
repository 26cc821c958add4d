#include "core/validation/folds.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

#include <set>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

TEST(Folds, DistrictsAreHarderThanScatteredPlaces) {
    const Catalogue places = simulate({.identified = 150}, 1).places;
    Monitor monitor;
    const auto medianOf = [&](bool spatial) {
        return crossValidateBy(places, {}, {4, spatial}, {}, monitor).methods[0].medianKm;
    };
    EXPECT_GT(medianOf(true), 1.5 * medianOf(false));
}

TEST(Folds, AGroupIsWithheldTogether) {
    const Catalogue places = simulate({.identified = 30}, 1).places;
    Folding folding{10, false, std::vector<std::string>(30, "same")};
    EXPECT_THAT(refusal([&] { dealFolds(places, folding); }), testing::HasSubstr("\"same\""));
    for (std::size_t i = 0; i < 30; ++i)
        folding.groups[i] = std::to_string(i % 3);
    std::map<std::size_t, std::set<std::string>> groups;
    for (const WithheldPlace& place : dealFolds(places, folding))
        groups[place.fold].insert(folding.groups[place.place]);
    EXPECT_EQ(groups.size(), 3U);
    EXPECT_EQ(groups.at(2).size(), 1U);
}

TEST(Folds, PeersLearnFromOurChosenCandidates) {
    const Simulation simulation = simulate({.identified = 120, .contested = 0.6}, 2);
    std::set<ModernPoint> truths;
    for (const Truth& truth : simulation.truth)
        truths.insert(truth.position);
    std::vector<double> sound;
    const Peer spy{"spy", [&](const std::vector<Link>& links, const std::vector<AncientPoint>& /*targets*/) {
                       for (const Link& link : links)
                           sound.push_back(truths.contains(link.modern) ? 1 : 0);
                       return std::vector<ModernPoint>();
                   }};
    Monitor monitor;
    crossValidateBy(simulation.places, {.threads = 1}, {3}, {spy}, monitor);
    EXPECT_GT(mean(sound), 0.88);
}

} // namespace
