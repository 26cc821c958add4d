// Marx (2014) as the regression suite. Expected values are the paper's, or where it disagrees with
// itself those of an independent recomputation; docs/method.md lists the differences.

#include "tests/support/datasets.h"
#include "tests/support/expect.h"
#include "tests/support/scores.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::ElementsAre;
using testing::IsEmpty;

namespace {

class Paper : public testing::Test {
protected:
    const Unit& unit(const std::string& name) const {
        return *std::find_if(result.units.begin(), result.units.end(),
                             [&](const Unit& u) { return u.name == name; });
    }

    RotationFit adjustRotationOfMembers(std::optional<double> angle, ShiftPrior lon, ShiftPrior lat) {
        Catalogue members = places;
        std::erase_if(members,
                      [](const Place& p) { return p.candidates.empty() || p.candidates[0].group.empty(); });
        EXPECT_EQ(members.size(), 45U);
        const RotationSettings settings{{.scales = {1.35, 1.35}, .angle = angle, .shiftPrior = {lon, lat}},
                                        {ArcMinutes{48}, ArcMinutes{24}}};
        return estimateRotation(members, settings, monitor).fit;
    }

    Rectification search(Grouping grouping) {
        RectifySettings settings = paperSettings();
        settings.grouping = grouping;
        settings.levels.overall = 0.01;
        return rectify(places, settings, monitor);
    }

    Catalogue places = scotland();
    std::vector<CsvRow> published = readCsv(PTOLEMY_SOURCE "/examples/scotland/published.csv");
    RecordingMonitor monitor;
    Rectification result = [this] {
        RectifySettings settings = paperSettings();
        settings.referenceUnit = "Al7";
        return rectify(places, settings, monitor);
    }();
};

TEST_F(Paper, CorrectedCoordinatesOfAll55Places) {
    ASSERT_EQ(published.size(), 55U);
    for (CsvRow& row : published) {
        const AncientPoint corrected =
            Rotation({18, 58.5}, -80).correct(places[indexOf(places, row["id"])].preferred());
        EXPECT_NEAR(corrected.lon, std::stod(row["lon_corrected"]), 0.51 * minute) << row["id"];
        EXPECT_NEAR(corrected.lat, std::stod(row["lat_corrected"]), 0.51 * minute) << row["id"];
    }
}

TEST_F(Paper, ResidualsOf45Places) {
    std::erase_if(published, [](const CsvRow& row) { return row.at("unit").empty(); });
    ASSERT_EQ(published.size(), 45U);
    for (CsvRow& row : published) {
        const PlaceResult& place = result.places[indexOf(places, row["id"])];
        EXPECT_EQ(result.units[place.unit.value()].name, row["unit"]);
        EXPECT_NEAR(place.match.value().residual.lon.value, std::stod(row["dlon"]), 0.75) << row["id"];
        EXPECT_NEAR(place.match.value().residual.lat.value, std::stod(row["dlat"]), 0.75) << row["id"];
    }
}

TEST_F(Paper, ShiftOfAl7) {
    EXPECT_NEAR(unit("Al7").shift.lon, dm(21, 13), 0.5 * minute);
    EXPECT_NEAR(unit("Al7").shift.lat, dm(-15, 27), 0.5 * minute);
}

TEST_F(Paper, RelativeShifts) {
    const std::map<std::string, Pair> table = {{"Al1", {31, 93}}, {"Al2", {-46, 77}}, {"Al3", {43, 54}},
                                               {"Al4", {63, 56}}, {"Al5", {-2, 41}},  {"Al6", {-35, 55}},
                                               {"Al7", {0, 0}}};
    for (const auto& [name, minutes] : table)
        for (const Axis axis : axes)
            EXPECT_NEAR(unit(name).relativeShift[axis].value, minutes[axis], 1) << name;
}

TEST_F(Paper, ScaleCorrectedSigmas) {
    const std::map<std::string, Pair> table = {{"Al1", {6, 5}},  {"Al2", {10, 6}}, {"Al3", {9, 5}},
                                               {"Al4", {12, 6}}, {"Al5", {5, 9}},  {"Al6", {13, 11}},
                                               {"Al7", {15, 8}}};
    for (const auto& [name, minutes] : table)
        for (const Axis axis : axes)
            EXPECT_NEAR(unit(name).sigma[axis].value, minutes[axis], 1) << name;
}

TEST_F(Paper, AdjustedScales) {
    const ScaleFit& fit = result.regions.at(0).adjusted;
    EXPECT_NEAR(result.fittedScales.lon, 1.383, 0.0005);
    EXPECT_NEAR(result.fittedScales.lat, 1.311, 0.0005);
    EXPECT_NEAR(fit.sd.lon, 0.054, 0.0005);
    EXPECT_NEAR(fit.sd.lat, 0.079, 0.0005);
}

TEST_F(Paper, ScalesAPosteriori) {
    const ScaleFit& fit = result.regions.at(0).adjusted;
    EXPECT_NEAR(fit.aPosteriori.lon, 1.34, 0.01);
    EXPECT_NEAR(fit.aPosteriori.lat, 1.364, 0.0005) << "the paper prints 1.38; see docs/method.md";
    EXPECT_NEAR(fit.aPosterioriSd.lon, 0.04, 0.005);
    EXPECT_NEAR(fit.aPosterioriSd.lat, 0.07, 0.005);
}

TEST_F(Paper, Al6AndAl7FailAtFivePercent) {
    EXPECT_NEAR(unit("Al6").overall.statistic, 21.6, 0.05);
    EXPECT_NEAR(unit("Al6").overall.critical, 18.3, 0.05);
    EXPECT_NEAR(unit("Al7").overall.statistic, 23.0, 0.05);
    EXPECT_NEAR(unit("Al7").overall.critical, 21.0, 0.05);
    EXPECT_THAT(allOf<finding::UnitsFail>(result.findings).at(0).names, ElementsAre("Al6", "Al7"));
    double worst = 0;
    for (const Unit& each : result.units)
        worst = std::max(worst, each.individual.statistic);
    EXPECT_NEAR(worst, 2.73, 0.005);
}

TEST_F(Paper, RotationOfComputation3) {
    const RotationFit fit = adjustRotationOfMembers(-80, {dm(21, 35), {5}}, {dm(-14, 28), {4}});
    EXPECT_NEAR(fit.rotation.pivot().lon, dm(17, 54), 0.5 * minute);
    EXPECT_NEAR(fit.rotation.pivot().lat, dm(58, 35), 0.5 * minute);
    EXPECT_NEAR(fit.pivotSd.lon.value, 7.6, 0.05);
    EXPECT_NEAR(fit.pivotSd.lat.value, 3.8, 0.05);
    EXPECT_NEAR(fit.s0, 1.024, 0.0005);
    EXPECT_EQ(fit.angleSd.value, 0);
    EXPECT_TRUE(fit.overall.passed());
}

TEST_F(Paper, RotationWithTheAngleFree) {
    const RotationFit fit = adjustRotationOfMembers(std::nullopt, {dm(21, 15), {30}}, {dm(-14, 28), {15}});
    EXPECT_NEAR(fit.rotation.pivot().lon, dm(17, 54), 0.5 * minute);
    EXPECT_NEAR(fit.rotation.pivot().lat, dm(58, 38), 0.5 * minute);
    EXPECT_NEAR(fit.rotation.angle(), dm(-83, 34), 0.5 * minute);
    EXPECT_NEAR(fit.pivotSd.lon.value, 23, 0.5);
    EXPECT_NEAR(fit.pivotSd.lat.value, 13, 0.5);
    EXPECT_NEAR(fit.angleSd.value, 117, 0.5);
    EXPECT_NEAR(fit.s0, 1.003, 0.0005);
}

TEST_F(Paper, SkyeIsTwoDegreesOffBeforeTheTurn) {
    const PlaceResult& skye = result.places[indexOf(places, "125")];
    EXPECT_EQ(skye.status, Status::GrossError);
    const remark::Miscopied miscopied = allOf<remark::Miscopied>(skye.remarks).at(0);
    EXPECT_EQ(miscopied.unit, "Al1");
    EXPECT_TRUE(miscopied.axis == Axis::Lat && miscopied.beforeTurn);
    EXPECT_NEAR(miscopied.emended, dm(63, 58), 0.5 * minute);
}

TEST_F(Paper, PublishedUnitsAsSubsetsAllStay) {
    const Agreement agreement = agreementOf(places, search(Grouping::Subsets));
    EXPECT_EQ(agreement.assigned, 45);
    EXPECT_EQ(agreement.rand, 1);
}

TEST_F(Paper, TheSearchFindsTheSevenUnitsPlaceForPlace) {
    const Rectification found = search(Grouping::Search);
    const Agreement agreement = agreementOf(places, found);
    EXPECT_EQ(found.units.size(), 7U);
    EXPECT_EQ(agreement.assigned, 45);
    EXPECT_EQ(agreement.rand, 1);
    EXPECT_THAT(agreement.intruders, IsEmpty());
    EXPECT_EQ(allOf<finding::InitialSolution>(found.findings).size(), 1U);
    EXPECT_EQ(allOf<finding::CombinatorialSearch>(found.findings).at(0).bounded, 0U);
    EXPECT_EQ(allOf<finding::ScaleVerified>(found.findings).size(), 2U);
    EXPECT_EQ(allOf<finding::SearchEnded>(found.findings).at(0).members, 45U);
}

TEST_F(Paper, TwoLayersAloneGiveTheTurnAndLikeUnits) {
    const Rectification unaided = rectify(places, {.levels = {.overall = 0.01}}, monitor);
    EXPECT_NEAR(unaided.firstRotation().angle(), -80, 15);
    EXPECT_EQ(allOf<finding::WeakPivot>(unaided.findings).size(), 1U);
    const Agreement agreement = agreementOf(places, unaided);
    EXPECT_GE(agreement.assigned, 44);
    EXPECT_GE(agreement.rand, 0.8);
    EXPECT_THAT(agreement.intruders, IsEmpty());
}

} // namespace
