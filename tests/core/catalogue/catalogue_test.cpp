#include "core/base/random.h"
#include "core/catalogue/input_checks.h"
#include "core/catalogue/resolution.h"
#include "core/catalogue/trend.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/simulator.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using Suspicion = finding::SuspectInput::Kind;

namespace {

TEST(Readings, CombineByAxisWithThePreferredFirst) {
    const std::vector<Reading> combined = combineReadings({"a", {{{20, 58}}, {{21, 59}}, {{20, 59}}}});
    ASSERT_EQ(combined.size(), 4U);
    EXPECT_EQ(combined[0].position, (AncientPoint{20, 58}));
    EXPECT_EQ(combined[2].position, (AncientPoint{21, 58}));
}

TEST(Validation, NamesCauseAndIds) {
    const auto messageFor = [](const Place& place) {
        return refusal([&] { validate({{"fine", {{{1, 1}}}}, place}); });
    };
    EXPECT_THAT(messageFor({"b", {{{1, 91}}}}), AllOf(HasSubstr("latitude"), HasSubstr("Ids: b.")));
    EXPECT_THAT(messageFor({"b", {{{NAN, 1}}}}), HasSubstr("Ids: b."));
    EXPECT_THAT(messageFor({"b", {{{1, 1}, {ArcMinutes{0}, {}}}}}), HasSubstr("sigma"));
    EXPECT_THAT(messageFor({"b", {{{1, 1}}}, {{{0, -95}}}}), HasSubstr("modern latitude"));
    EXPECT_THAT(messageFor({"b", std::vector<Reading>(mostReadings + 1)}), HasSubstr("readings"));
    EXPECT_THAT(messageFor({"b", {{}}, std::vector<Candidate>(mostCandidates + 1)}), HasSubstr("candidates"));
    EXPECT_THAT(messageFor({"b"}), HasSubstr("no reading"));
    EXPECT_THAT(messageFor({"fine", {{}}}), HasSubstr("share an id"));
}

TEST(Validation, LimitsTheCombinationsOfAllPlaces) {
    Place place{"many", {}, std::vector<Candidate>(mostCandidates)};
    for (std::size_t r = 0; r < mostReadings; ++r)
        place.readings.push_back({{static_cast<double>(r), static_cast<double>(r)}});
    EXPECT_EQ(refusal([&] { validateCombinations(Catalogue(25, place)); }), "");
    EXPECT_THAT(refusal([&] { validateCombinations(Catalogue(26, place)); }), HasSubstr("combinations"));
}

TEST(Resolution, RecoversAPlantedMixture) {
    Random random(1);
    std::vector<double> values;
    for (int i = 0; i < 20000; ++i) {
        const double steps = i % 10 < 3 ? 1 : i % 10 < 5 ? 4 : 12;
        values.push_back(std::round(random.uniform(0, 90) * steps) / steps);
    }
    const Resolution resolution(values);
    const std::array<double, 6> planted = {0.3, 0, 0, 0.2, 0, 0.5};
    for (std::size_t r = 0; r < planted.size(); ++r)
        EXPECT_NEAR(resolution.shares()[r], planted[r], 0.025);
    EXPECT_NEAR(resolution.sigma(dm(20, 5)).value, 5, 1e-9);
    EXPECT_NEAR(resolution.sigma(20.08).value, 5, 1e-9);
    EXPECT_NEAR(resolution.sigma(20).value, 16.1, 0.4);
}

TEST(Resolution, WholeDegreesAmongFineValuesAreFine) {
    std::vector<double> values(1200);
    for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = static_cast<double>(i) / 12;
    EXPECT_LT(Resolution(values).sigma(20).value, 7);
}

TEST(Trend, ScalesSurviveWrongIdentifications) {
    std::vector<Link> links;
    for (const Place& place : simulate(Scenario{.shiftScatter = {0, 0}, .misidentified = 0.15}, 1).places)
        links.push_back({place.preferred(), place.candidates[0].position});
    EXPECT_NEAR(approximateScales(links).lon, 1.35, 0.06);
    EXPECT_NEAR(approximateScales(links).lat, 1.2, 0.06);
}

TEST(InputChecks, NoneInSoundData) {
    EXPECT_FALSE(checkInput(scotland()));
    EXPECT_FALSE(checkInput(simulate({}, 1).places));
}

TEST(InputChecks, AxesExchangedInALayerOrARow) {
    Catalogue places = scotland();
    std::swap(places[3].candidates[0].position.lon, places[3].candidates[0].position.lat);
    std::swap(places[8].readings[0].position.lon, places[8].readings[0].position.lat);
    EXPECT_THAT(checkInput(places).value().ids, ElementsAre("4", "9"));
    for (Place& place : places)
        std::swap(place.readings[0].position.lon, place.readings[0].position.lat);
    EXPECT_EQ(checkInput(places).value().kind, Suspicion::AxesExchanged);
}

TEST(InputChecks, LayersExchanged) {
    Catalogue places = simulate(Scenario().clean(), 1).places;
    for (Place& place : places) {
        const Pair ancient = plain(place.preferred());
        place.readings[0].position = asAncient(plain(place.candidates[0].position));
        place.candidates[0].position = asModern(ancient);
    }
    EXPECT_EQ(checkInput(places).value().kind, Suspicion::LayersExchanged);
}

} // namespace
