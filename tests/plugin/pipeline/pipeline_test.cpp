#include "core/rectify/rectify.h"
#include "plugin/pipeline/changes.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/store/stored_places.h"

#include <gmock/gmock.h>

namespace ptolemy::plugin {
namespace {

const SiteRecord town{{12, 40}, "Madauros", "1", "https://example.org/1"};
const SiteRecord theatre{{12.001, 40}, "Theatre", "2", "https://example.org/2"};

/// Nine identified places on a grid, and the place "x", for which a town and its theatre are proposed.
std::vector<LocatedPlace> recordsWith(const std::vector<Decision>& decisions, double probability = 0.95) {
    Places places;
    for (int i = 0; i < 10; ++i) {
        const std::div_t cell = std::div(i, 3);
        const ModernPoint site =
            i == 9 ? town.position : ModernPoint{10 + 0.7 * cell.rem, 39 + 0.7 * cell.quot};
        const AncientPoint ancient{1.3 * site.lon + 20 + 0.05 * (i % 2), site.lat + 2 - 0.04 * (i % 4)};
        const QString id = i == 9 ? "x" : QString::number(i);
        places.records.push_back({id, {}, {"Place " + id}, {}, {}, {ancient}});
        places.catalogue.push_back({id.toStdString(), {{ancient}}});
        if (i < 9)
            places.catalogue.back().candidates = {places.newCandidate({site}, false)};
        places.given.push_back(places.catalogue.back().candidates);
    }
    places.decisions = DecisionLog({decisions});
    Matching matching{
        {{.places = std::vector<PlaceIdentity>(10)}, {{0, town}, {1, theatre}}}, places.catalogue, {}};
    PlaceIdentity& identity = matching.matches.result.places.back();
    identity.proposals = {{.site = 0, .position = town.position, .probability = probability, .odds = 95},
                          {.site = 1, .position = theatre.position, .probability = 0.04, .odds = 4}};
    identity.matched = true;

    Log log;
    settleSites(log, places, obeyDecisions(log, places, matching, 0.5));
    return locate(places, rectify(places.ordered, {.rotate = false}, log));
}

TEST(Record, HasTheAddressOfItsOwnSiteAndNotOfANeighbour) {
    EXPECT_EQ(recordsWith({}).back().site.value_or(CandidateRecord()).site.uri, town.uri);
    for (const Decision& decision :
         {Decision{"x", theatre, Verdict::Accepted, true}, {"x", town, Verdict::Rejected, true}}) {
        const LocatedPlace place = recordsWith({decision}).back();
        ASSERT_NE(place.match(), nullptr);
        EXPECT_EQ(place.match()->site.uri, theatre.uri);
        EXPECT_EQ(std::count_if(place.candidates.begin(), place.candidates.end(),
                                std::mem_fn(&CandidateRecord::inUse)),
                  1);
    }
}

TEST(Record, IsSureExactlyWhereItsPercentageSaysSo) {
    EXPECT_EQ(recordsWith({}, 0.897).back().grade, Grade::Doubtful);
    EXPECT_EQ(percentOf(0.897), 89);
    EXPECT_EQ(recordsWith({}, 0.9).back().grade, Grade::Sure);
    EXPECT_EQ(percentOf(0.9), 90);
}

TEST(Record, ComesBackFromItsRow) {
    const std::vector<LocatedPlace> places =
        recordsWith({{"x", town, Verdict::Rejected, true, {}, "too late"}});
    const Table table = tableOf(places);
    Log log;
    const std::vector<LocatedPlace> read = placesIn(log, table);
    const Table again = tableOf(read);
    for (std::size_t r = 0; r < table.rows.size(); ++r)
        EXPECT_EQ(again.rows.at(r).values, table.rows[r].values);
    EXPECT_EQ(read.back().decisions.at(0).note, "too late");
    EXPECT_TRUE(Changes(read, places, "then").list.empty());
}

TEST(Record, OfAnEarlierReleaseLeavesEmptyWhatItDoesNotSay) {
    Table table = tableOf(recordsWith({}));
    dropRecordFields(table);
    Log log;
    std::vector<LocatedPlace> read = placesIn(log, table);
    ASSERT_NE(read.back().match(), nullptr);
    EXPECT_TRUE(samePosition(read.back().position(), town.position));
    EXPECT_EQ(read.back().grade, Grade::Matched);
    EXPECT_EQ(read.back().match()->site.uri, "");

    addCandidates(read, {{"x", theatre, true, 0.03}, {"x", town, true, 0.95}});
    EXPECT_EQ(read.back().grade, Grade::Sure);
    EXPECT_EQ(read.back().match()->site.uri, town.uri);
}

} // namespace
} // namespace ptolemy::plugin
