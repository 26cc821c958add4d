#include "plugin/records/decision_log.h"

#include <gmock/gmock.h>

namespace ptolemy::plugin {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

const SiteRecord york{{-1.08, 53.96}, "York", "1", "https://example.org/places/1"};
const SiteRecord malton{{-0.79, 54.13}, "Malton", "2", "https://example.org/places/2"};

Decision made(Verdict verdict, const SiteRecord& site, const QString& time = {}, const QString& note = {}) {
    return {.place = "p", .site = site, .verdict = verdict, .note = note, .time = time};
}

Decision from(const QString& source, Decision decision) {
    decision.mergedFrom = source;
    decision.mergedAt = timeNow();
    return decision;
}

std::vector<std::string> acceptedIn(const DecisionLog& log) {
    std::vector<std::string> names;
    for (const Decision& decision : log.inForce("p", Verdict::Accepted))
        names.push_back(decision.site.name.toStdString());
    return names;
}

TEST(Sites, AreToldByTheirAddressThenTheirIdThenTheirPosition) {
    SiteRecord moved = york;
    moved.position.lat += 3;
    moved.uri = "http://example.org/places/1/";
    EXPECT_TRUE(sameSite(york, moved));
    SiteRecord neighbour = malton;
    neighbour.position = york.position;
    EXPECT_FALSE(sameSite(york, neighbour)) << "two rough sites in one cell";
    neighbour.uri = "https://example.com/7";
    EXPECT_TRUE(sameSite(york, neighbour)) << "another gazetteer";
    EXPECT_TRUE(sameSite(york, {{-1.08, 53.963}, "Eboracum", "1"}));
    EXPECT_FALSE(sameSite(york, {{12.5, 41.9}, "Roma", "1"})) << "the first row of another table";
    EXPECT_FALSE(sameSite(york, {{-1.08, 53.963}}));
}

TEST(Sites, ALinkThatSeveralShareNamesNone) {
    SiteRecord first = york;
    SiteRecord second = malton;
    second.uri = first.uri;
    dropSharedIdentities({&first, &second});
    EXPECT_FALSE(sameSite(first, second));
    EXPECT_EQ(first.id, "1");
}

TEST(Certainty, ADoubtCountsHoweverItIsTyped) {
    for (const char* cell :
         {"possible", "Possibly.", "ｐｏｓｓｉｂｌｅ", "certain?", "uncertain", "doubtful"})
        EXPECT_EQ(certaintyIn(QString::fromUtf8(cell)), Certainty::Possible) << cell;
    EXPECT_EQ(certaintyIn(" Certain. "), Certainty::Certain);
    EXPECT_EQ(certaintyIn(""), Certainty::Probable);
    EXPECT_FALSE(certaintyIn("high"));
}

TEST(Decisions, TheLaterTimeWinsWhateverTheOrderOfTheRows) {
    EXPECT_THAT(acceptedIn(DecisionLog({{made(Verdict::Accepted, york, "2026-05-01T10:00:00Z"),
                                         made(Verdict::Accepted, malton, "2026/04/01 10:00:00+00")}})),
                ElementsAre("York"));
}

TEST(Decisions, WithoutTimesALaterTableWinsAndOneTableHasRivals) {
    const Decision first = made(Verdict::Accepted, york);
    const Decision second = made(Verdict::Accepted, malton);
    EXPECT_THAT(acceptedIn(DecisionLog({{first, second}})), ElementsAre("York", "Malton"));
    EXPECT_THAT(acceptedIn(DecisionLog({{first}, {second}})), ElementsAre("Malton"));
    EXPECT_THAT(acceptedIn(DecisionLog({{first}, {made(Verdict::Rejected, york, "2020-01-01T00:00:00Z")}})),
                IsEmpty());
}

TEST(Decisions, ANewOneOverrulesAColleagueWhoseClockWasAhead) {
    DecisionLog log({{made(Verdict::Accepted, york, "2999-01-01T00:00:00Z")}});
    log.decide(made(Verdict::Accepted, malton));
    EXPECT_THAT(acceptedIn(log), ElementsAre("Malton"));
}

TEST(Decisions, AMergeKeepsBothHistoriesAndIsDoneOnce) {
    DecisionLog mine({{made(Verdict::Accepted, york, "2026-05-01T10:00:00Z")}});
    Decision undone = made(Verdict::Rejected, york, "2026-06-01T10:00:00Z");
    undone.undone = "2026-06-02T10:00:00Z";
    const DecisionLog his(
        {{from("his.gpkg", made(Verdict::Accepted, malton, "2026-04-01T10:00:00Z", "Rivet")),
          from("his.gpkg", undone),
          from("his.gpkg", made(Verdict::Open, {}, "2026-06-03T10:00:00Z", "See the coins"))}});
    EXPECT_EQ(mine.merge(his), 3);
    EXPECT_EQ(mine.merge(his), 0);
    EXPECT_THAT(acceptedIn(mine), ElementsAre("York"));
    EXPECT_EQ(mine.historyOf("p").back().note, "See the coins");
    ASSERT_EQ(mine.conflictsOf("p").size(), 1U);
    EXPECT_EQ(mine.conflictsOf("p").front().overruled.note, "Rivet");
    mine.decide(made(Verdict::Accepted, york));
    EXPECT_THAT(mine.conflictsOf("p"), IsEmpty());
}

TEST(Decisions, ASecondMergeBringsWhatHeHasUndoneOrRewordedSince) {
    Decision his = from("his.gpkg", made(Verdict::Accepted, york, "2026-04-01T10:00:00Z", "Sure"));
    DecisionLog mine;
    mine.merge(DecisionLog({{his}}));
    his.note = "Less sure";
    EXPECT_EQ(mine.merge(DecisionLog({{his}})), 1);
    EXPECT_EQ(mine.historyOf("p").size(), 2U);
    his.undone = "2026-04-02T10:00:00Z";
    EXPECT_EQ(mine.merge(DecisionLog({{his}})), 1);
    EXPECT_THAT(acceptedIn(mine), IsEmpty());
}

TEST(Decisions, ARejectionHoldsForTheSameSiteOfAnotherGazetteer) {
    const DecisionLog log({{made(Verdict::Rejected, york)}});
    SiteRecord other{{-1.08, 53.99}, "Eburacum, York?", "77", "https://example.com/77"};
    EXPECT_EQ(log.verdictOn("p", other, true), Verdict::Rejected);
    EXPECT_EQ(log.verdictOn("p", other, false), Verdict::Open) << "a scholar's own site";
    other.uri = "https://example.org/places/77";
    EXPECT_EQ(log.verdictOn("p", other, true), Verdict::Open) << "its own gazetteer tells them apart";
    EXPECT_EQ(log.verdictOn("p", {{-1.08, 54.02}, "York"}, true), Verdict::Open) << "7 km away";
    EXPECT_EQ(log.verdictOn("p", {{-1.08, 53.99}, "Clifton"}, true), Verdict::Open);
}

TEST(Decisions, ADraggedPointAloneCountsWhoeverMerges) {
    const Decision original = made(Verdict::Accepted, york, "2020-01-01T00:00:00Z");
    Decision dragged = original;
    dragged.site = {{-1.3, 54}, "Dragged"};
    dragged.draggedFrom = york.position;
    for (const auto& [mine, theirs] : {std::pair(original, dragged), {dragged, original}}) {
        DecisionLog log({{mine}});
        log.merge(DecisionLog({{from("theirs", theirs)}}));
        EXPECT_EQ(log.merge(DecisionLog({{from("theirs", theirs)}})), 0);
        EXPECT_THAT(acceptedIn(log), ElementsAre("Dragged"));
    }
}

TEST(Decisions, NoneIsLaterThanItsMerging) {
    Decision ahead = from("theirs", made(Verdict::Accepted, york, "2999-01-01T00:00:00Z"));
    ahead.mergedAt = "2021-01-01T00:00:00Z";
    for (const char* time : {"2022-01-01T00:00:00Z", ""})
        EXPECT_THAT(acceptedIn(DecisionLog({{ahead, made(Verdict::Accepted, malton, time)}})),
                    ElementsAre("Malton"));
    EXPECT_THAT(acceptedIn(DecisionLog({{ahead, made(Verdict::Accepted, malton, "2020-01-01T00:00:00Z")}})),
                ElementsAre("York"));
}

} // namespace
} // namespace ptolemy::plugin
