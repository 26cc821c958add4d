#include "core/base/error.h"
#include "plugin/records/review/review_text.h"
#include "plugin/store/stored_places.h"
#include "plugin/store/stored_records.h"
#include "plugin/store/study_review.h"

#include <gmock/gmock.h>

#include <QFile>
#include <QTemporaryDir>

namespace ptolemy::plugin {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::Not;
using testing::UnorderedElementsAre;

const QString hostile = "<img src=x>&";

/// Five places: one that is sure, a doubtful match with a rival, a gross error, a lost one with a candidate,
/// and a lost one without.
class SmallStudy : public testing::Test {
protected:
    SmallStudy() {
        const auto placeOf = [](const PlaceRecord& text, Status status, ModernPoint computed,
                                std::vector<CandidateRecord> candidates) {
            LocatedPlace place{text, std::move(candidates)};
            place.kind = PlaceKind::Town;
            place.status = status;
            place.used = place.corrected = text.readings.front();
            place.computed = computed;
            place.ellipse = status == Status::Unidentified ? Ellipse{60, 40} : Ellipse{9, 8};
            place.ellipseProbability = 0.8;
            place.expected = Expected{computed, {10, 10, 0}};
            if (status != Status::Unidentified)
                place.candidates.front().inUse = true;
            conclude(place);
            return place;
        };
        const auto candidate = [](const QString& name, ModernPoint at, double probability,
                                  const QString& link = {}) {
            return CandidateRecord{{},
                                   {.position = at, .name = name, .link = link},
                                   probability < 1,
                                   probability,
                                   name == hostile ? hostile : QString()};
        };
        std::vector<LocatedPlace> places{
            placeOf({"a", "2.3.12", {"Londinion", "Λονδίνιον"}, "albion", {}, {{20, 54}}}, Status::Consistent,
                    {0, 51.4}, {candidate("London", {0, 51.5}, 0.999, "https://example.org/1?a=1&b='2'")}),
            placeOf({"b", "2.2.1", {"Rhēgia"}, "hibernia", {}, {{13, 60.5}}}, Status::Consistent, {-7, 54},
                    {candidate("Clogher", {-7, 54}, 0.55), candidate("Navan", {-6.7, 54.3}, 0.3)}),
            placeOf({"c", "2.2.9", {hostile}, hostile, {}, {{14, 59}}}, Status::GrossError, {-7, 53},
                    {candidate(hostile, {-8, 53}, 1, "javascript:alert(1)")}),
            placeOf({"d", "2.2.10", {"Rhēgia hetera"}, "hibernia", {}, {{11, 59.5}}}, Status::Unidentified,
                    {-9, 53}, {candidate("Turoe", {-8.6, 53.2}, 0.1, "file:///etc/passwd")}),
            placeOf({"e", "2.2.10", {"Dounon"}, "hibernia", {}, {{12.5, 58.75}}}, Status::Unidentified,
                    {-8, 52.5}, {})};
        places[0].unit = "U1";
        places[2].remark = hostile;
        places[2].conjecture = AncientPoint{13, 59};
        GeoPackage study(path, GeoPackage::Mode::Create);
        study.change([&] {
            study.write(study_table::records, tableOf(places));
            saveDecisions(study, {});
            saveSites(study,
                      {{{0, 40}, "Rathgar", "6"},
                       {{-7.8, 52.6}, "Rathgall", "7", "https://example.org/7", true, {"Ring of the Rath"}}});
            writeEntries(study, study_table::facts,
                         {{"format", "3"}, {"decisions_used", DecisionLog().fingerprint()}});
        });
    }

    std::vector<Verdict> decisionsOn(std::size_t place) const {
        std::vector<Verdict> decisions;
        for (const ReviewedSite& site : StudyReview(path).sitesOf(place))
            decisions.push_back(site.verdict);
        return decisions;
    }

    QTemporaryDir folder;
    QString path = folder.filePath("study.gpkg");
};

std::vector<std::size_t> found(const StudyReview& review, const QString& text) {
    std::vector<std::size_t> places;
    for (const Finder::Hit& hit : review.finder()->find(text))
        places.push_back(hit.places.at(0));
    return places;
}

TEST_F(SmallStudy, FindsAPlaceByAnyNameWithOrWithoutAccents) {
    const StudyReview review(path);
    for (const char* name : {"londinion", "ΛΟΝΔΙΝΙΟΝ", "λονδίν", "Londinium", "london"})
        EXPECT_THAT(found(review, name), ElementsAre(0)) << name;
    EXPECT_THAT(found(review, "rhegia"), ElementsAre(1, 3));
    EXPECT_THAT(found(review, "hetera"), ElementsAre(3));
    EXPECT_EQ(found(review, "d").at(0), 3) << "an id comes first";
    EXPECT_THAT(found(review, " "), ElementsAre());
    EXPECT_THAT(found(review, "2.2.1"), ElementsAre(1)) << "and not 2.2.10";
    EXPECT_THAT(found(review, "2, 2"), ElementsAre(1, 2, 3, 4));
}

TEST_F(SmallStudy, APointLeadsToThePlacesThatMayLieThereTheLikeliestFirst) {
    const StudyReview review(path);
    for (const char* point : {"52.6N 8.3W", "8°18′W, 52°36′N", "52.6, -8.3", "-8.3 52.6"})
        EXPECT_THAT(review.finder()->find(point), Contains(Field(&Finder::Hit::places, ElementsAre(4))))
            << point;
    EXPECT_THAT(found(review, "52.745N 8.495W"), ElementsAre(4, 3));
    EXPECT_THAT(found(review, "52.755N 8.505W"), ElementsAre(3, 4));
    EXPECT_THAT(found(review, "51.5N 0.01E"), ElementsAre(0)) << "it stands there";
    EXPECT_THAT(review.finder()->find("40N 20E").at(0).line.toStdString(), HasSubstr("does not hold"));
    EXPECT_THAT(review.finder()->find("u1").at(0).places, ElementsAre(0));
    EXPECT_EQ(review.finder()->find("u1").at(0).kind, "unit");
}

TEST_F(SmallStudy, APlaceThatIsNotKnownNamesNoSiteUntilOneIsAccepted) {
    StudyReview review(path);
    review.decide(1, 0, Verdict::Accepted, {});
    review.deny(1, Verdict::Unknown, {"No find", "Orpen"});
    const StudyReview reopened(path);
    EXPECT_FALSE(reopened[1].site);
    EXPECT_EQ(reopened[1].source() + reopened[1].note(), "OrpenNo find");
    EXPECT_THAT(reopened.doubtful({}), UnorderedElementsAre(2, 3));
    EXPECT_THAT(decisionsOn(1), ElementsAre(Verdict::Open, Verdict::Open));
    EXPECT_THROW(review.deny(1, Verdict::Unknown, {}), Error);
    review.deny(1, Verdict::NoPlace, {});
    EXPECT_EQ(review[1].verdict(), Verdict::NoPlace);
    review.decide(1, 1, Verdict::Accepted, {.certainty = Certainty::Possible});
    EXPECT_EQ(StudyReview(path)[1].certaintyWord() + review[1].marks().left(1), "possible?");
    EXPECT_THAT(placeInWords(review, 1).toStdString(), Not(HasSubstr("not identified")));
}

TEST_F(SmallStudy, ARivalThatWasUndoneIsGoneAndAnAcceptedOneKeepsItsSource) {
    StudyReview review(path);
    review.addRival(4, {{-8.1, 52.4}, "Fort"}, "Orpen", {});
    EXPECT_EQ(review[4].grade, Grade::Unidentified);
    // As a run leaves it.
    Review rerun({review.places().begin(), review.places().end()},
                 DecisionLog({readDecisions(GeoPackage(path, GeoPackage::Mode::Read))}));
    rerun.undo(4);
    rerun.addRival(4, {{-8.2, 52.6}, "Fort"}, "Darcy", {});
    ASSERT_EQ(rerun.sitesOf(4).size(), 1);
    rerun.decide(4, 0, Verdict::Accepted, {.source = "Flynn"});
    EXPECT_EQ(rerun[4].site.value_or(CandidateRecord()).site.position.lat, 52.6);
    EXPECT_EQ(rerun[4].source(), "Darcy; Flynn");
    EXPECT_EQ(review.questionOn(4, {{-8.2, 52.6}}), "");
    EXPECT_THAT(review.questionOn(4, {{52.6, -8.2}}).toStdString(), HasSubstr("Do you mean that?"));
}

TEST_F(SmallStudy, AnAngleThatMayHaveMinutesIsAskedAboutAndAReadingLeavesTheText) {
    StudyReview review(path);
    EXPECT_THAT([&] { review.correct(4, {}, "12.5", "58°", "X"); },
                testing::ThrowsMessage<Error>(HasSubstr("12°50′ or 12°30′")));
    EXPECT_THAT([&] { review.addReading(4, "X", "13", "48,30", {}); },
                testing::ThrowsMessage<Error>(HasSubstr("48°30′ or 48°18′")));
    review.addReading(4, "X", "13", "58 30", {});
    EXPECT_TRUE(review.outOfDate());
    EXPECT_EQ(review.textOf(4).position.lon, 12.5);
    EXPECT_THAT(placeInWords(StudyReview(path), 4).toStdString(), HasSubstr("reading of X: 13°00′, 58°30′"));
}

TEST_F(SmallStudy, ASiteOfTheGazetteerIsFoundAndAcceptedWithItsAddress) {
    StudyReview review(path);
    const std::unique_ptr<Finder> finder = review.finder();
    EXPECT_EQ(finder->findSites(4, {}, 1).at(0).name, "Rathgall");
    EXPECT_EQ(finder->find("ring of the rath").at(0).places.at(0), 4) << "it lies in that ellipse";
    review.decide(4, review.offer(4, finder->findSites(4, "rathg", 9)).value_or(9), Verdict::Accepted, {});
    const StudyReview reopened(path);
    EXPECT_EQ(reopened.sitesOf(4).size(), 1) << "the other offers are gone";
    EXPECT_EQ(reopened.sitesOf(4).at(0).site.uri, "https://example.org/7");
    EXPECT_EQ(reopened[4].grade, Grade::Scholar);
}

TEST_F(SmallStudy, ACorrectionKeepsTheEditionInSightAndIsUndone) {
    StudyReview review(path);
    EXPECT_THROW(review.correct(4, "Dounon", "12°30'", "58°45'", "the same"), Error);
    EXPECT_THROW(review.correct(4, "Dounon", "twelve", "58", "no angle"), Error);
    EXPECT_THROW(review.correct(4, "Dounon", "12", "158", "off the globe"), Error);
    EXPECT_THROW(review.correct(4, "Dounon", "13", "58", " "), Error);
    review.correct(4, hostile, "13°10'", "58°45′", "Codex X");
    EXPECT_TRUE(review.outOfDate());
    EXPECT_EQ(StudyReview(path).textOf(4).name, hostile);
    EXPECT_THAT(placeInWords(StudyReview(path), 4).toStdString(),
                AllOf(HasSubstr("longitude to 13°10′, where the edition has 12°30′. Codex X"),
                      Not(HasSubstr("<img"))));
    review.undo(4);
    EXPECT_FALSE(review.outOfDate());
    EXPECT_EQ(review.textOf(4).position.lon, 12.5);
    EXPECT_THROW(review.adoptConjecture(4, {}), Error);
    review.adoptConjecture(2, {});
    EXPECT_EQ(review.textOf(2).position.lon, 13);
    EXPECT_THROW(review.refuseConjecture(4, {}), Error);
    review.refuseConjecture(2, {});
    EXPECT_EQ(StudyReview(path).textOf(2).position, review[2].inEdition().position);
}

TEST_F(SmallStudy, AFilteredListIsAcceptedAndUndoneAtOnce) {
    StudyReview review(path);
    EXPECT_THAT(review.list({.grade = Grade::Doubtful}), ElementsAre(1));
    EXPECT_THAT(review.list({.grade = Grade::Perhaps}), ElementsAre(3));
    review.decide(0, 0, Verdict::Accepted, {});
    const Review::Filter open{.state = Review::Filter::State::Undecided};
    EXPECT_EQ(review.acceptAll(review.list(open), {}), 2) << "a mere candidate is not accepted";
    EXPECT_THAT(review.list(open), ElementsAre(3, 4));
    EXPECT_EQ(review.progressOf({.province = "hibernia"}).decided, 1);
    EXPECT_EQ(StudyReview(path).undoBatch(), 2);
    EXPECT_THAT(StudyReview(path).list(open), ElementsAre(1, 2, 3, 4));
}

TEST_F(SmallStudy, AColleaguesRivalsAndCorrectionsMergeOnceAndMayConflict) {
    StudyReview review(path);
    EXPECT_THROW(review.addRival(1, {{-7.2, 54.1}, "Fort"}, {}, {}), Error);
    review.addRival(1, {{-7.2, 54.1}, "Fort"}, "Orpen 1894", {});
    review.correct(4, {}, "13", "58.75", "mine");
    EXPECT_THAT(siteInWords(StudyReview(path).sitesOf(1).back()).toStdString(),
                HasSubstr("54.100°N 7.200°W. Proposed by Orpen 1894. It lies"));
    DecisionLog log({readDecisions(GeoPackage(path, GeoPackage::Mode::Read))});
    std::vector<Decision> theirs = log.entries();
    theirs.push_back({.place = "e",
                      .time = "2020-01-01T00:00:00Z",
                      .mergedFrom = "theirs.gpkg",
                      .mergedAt = timeNow(),
                      .correction = Correction{{14, {}}}});
    EXPECT_EQ(log.merge(DecisionLog({theirs})), 1);
    EXPECT_EQ(log.merge(DecisionLog({theirs})), 0);
    EXPECT_EQ(log.conflictsOf("e").size(), 1);
}

TEST_F(SmallStudy, OffersWhatIsMostAtStakeFirstAndNoneThatIsDecided) {
    StudyReview review(path);
    EXPECT_THAT(review.doubtful({}), UnorderedElementsAre(1, 2, 3));
    EXPECT_THAT(review.concernOf(1).reason.toStdString(), HasSubstr("only 55%"));
    EXPECT_THAT(review.concernOf(2).reason.toStdString(), HasSubstr("depend on it: 1."));
    EXPECT_EQ(review.nextDoubtful({.province = "albion"}), std::nullopt);
    EXPECT_EQ(review.nextDoubtful({}), 1);
    EXPECT_EQ(review.nextDoubtful({}), 2);
    review.decide(3, 0, Verdict::Rejected, {});
    EXPECT_EQ(review.nextDoubtful({}), 1) << "it begins again";
    review.decide(1, 0, Verdict::Accepted, {});
    review.decide(2, 0, Verdict::Accepted, {});
    EXPECT_EQ(review.nextDoubtful({}), std::nullopt);
}

TEST_F(SmallStudy, UndoingRestoresTheDecisionBefore) {
    StudyReview review(path);
    EXPECT_FALSE(review.outOfDate());
    review.decide(1, 0, Verdict::Accepted, {"first"});
    review.decide(1, 1, Verdict::Accepted, {});
    EXPECT_TRUE(review.outOfDate());
    EXPECT_THAT(decisionsOn(1), ElementsAre(Verdict::Open, Verdict::Accepted));
    review.undo(1);
    EXPECT_THAT(decisionsOn(1), ElementsAre(Verdict::Accepted, Verdict::Open));
    EXPECT_EQ(review.historyOf(1).at(0).note, "first");
    EXPECT_TRUE(review.historyOf(1).at(0).time.endsWith('Z'));
    EXPECT_THROW(review.undo(0), Error) << "a decision is undone only at its own place";
    review.undo(1);
    EXPECT_FALSE(review.outOfDate());
    EXPECT_EQ(GeoPackage(path, GeoPackage::Mode::Read).read(study_table::decisions).rows.size(), 2);
}

TEST_F(SmallStudy, APlaceWithoutCandidatesTakesAClickAndANote) {
    StudyReview review(path);
    EXPECT_THROW(review.decide(4, 0, Verdict::Accepted, {}), Error);
    EXPECT_THROW(review.placeAt(4, {NAN, 0}, {}), Error);
    review.addNote(4, "See Darcy & Flynn");
    EXPECT_FALSE(review.outOfDate());
    review.placeAt(4, {-7.1, 52.7}, {});
    EXPECT_THAT(decisionsOn(4), ElementsAre(Verdict::Accepted));
    EXPECT_THAT(placeInWords(review, 4).toStdString(),
                AllOf(HasSubstr("Darcy &amp; Flynn"), HasSubstr("Accepted 52.700°N 7.100°W")));
}

TEST_F(SmallStudy, TellsThePlaceInWords) {
    const StudyReview review(path);
    EXPECT_THAT(placeInWords(review, 0).toStdString(),
                AllOf(HasSubstr("longitude 20°00′, latitude 54°00′"),
                      HasSubstr("is in unit <a href=\"unit:\">U1</a>."),
                      HasSubstr("before <a href=\"place:1\">Rhēgia</a>")));
    EXPECT_THAT(siteInWords(review.sitesOf(0).at(0)).toStdString(),
                AllOf(HasSubstr("used in the last run; machine match, 99%"), HasSubstr("11 km"),
                      HasSubstr("href=\"https://example.org/1?a=1&amp;b=")));
}

TEST_F(SmallStudy, UsersTextStaysTextAndOnlyWebLinksAreOffered) {
    StudyReview review(path);
    review.decide(2, 0, Verdict::Rejected, {hostile + "'); DROP TABLE places; --", hostile});
    for (const QString& html :
         {placeInWords(review, 1), placeInWords(review, 2), siteInWords(review.sitesOf(2).at(0))})
        EXPECT_THAT(html.toStdString(),
                    AllOf(Not(HasSubstr("<img")), HasSubstr("&lt;img"), Not(HasSubstr("javascript"))));
    EXPECT_EQ(review.sitesOf(3).at(0).site.link, "");
    EXPECT_TRUE(StudyReview(path)[2].status);
}

TEST_F(SmallStudy, AFailedChangeLeavesTheFileAsItWas) {
    const auto bytes = [&] {
        QFile file(path);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    };
    const QByteArray before = bytes();
    {
        GeoPackage study(path, GeoPackage::Mode::Update);
        EXPECT_THROW(study.change([&] {
            study.write(study_table::places,
                        {{{"other", QMetaType::QByteArray}}, {{{QByteArray(20 << 20, 'x')}}}});
            EXPECT_TRUE(bytes() == before) << "a process that is killed now leaves it whole";
            throw Error("stop");
        }),
                     Error);
    }
    EXPECT_TRUE(bytes() == before);
}

TEST_F(SmallStudy, RefusesALaterFormatAndADecisionThatItCannotRead) {
    GeoPackage(path, GeoPackage::Mode::Update)
        .execute("INSERT INTO decisions (id, decision) VALUES ('a', 'perhaps')");
    EXPECT_THAT([&] { return StudyReview(path).size(); },
                testing::ThrowsMessage<Error>(HasSubstr("row 1 (id a)")));
    GeoPackage(path, GeoPackage::Mode::Update)
        .execute("UPDATE ptolemy_study SET value = '4' WHERE name = 'format'");
    EXPECT_THAT([&] { return StudyReview(path).size(); },
                testing::ThrowsMessage<Error>(HasSubstr("upgrade the plugin")));
}

} // namespace
} // namespace ptolemy::plugin
