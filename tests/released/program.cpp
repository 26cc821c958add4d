// Written against the headers of release 0.1, and never to be changed. expected.txt is what it printed there.

#include <core/analysis/bisectors.h>
#include <core/analysis/cross_validation.h>
#include <core/analysis/day_length.h>
#include <core/analysis/distances.h>
#include <core/analysis/miscopying.h>
#include <core/analysis/suggest.h>
#include <core/analysis/turn_search.h>
#include <core/analysis/verdicts.h>
#include <core/base/monitor.h>
#include <core/catalogue/resolution.h>
#include <core/catalogue/slips.h>
#include <core/prediction/context.h>
#include <core/prediction/fit.h>
#include <core/prediction/mapping.h>
#include <core/rotation/blocks.h>
#include <core/rotation/comparison.h>
#include <core/rotation/priors.h>
#include <core/rotation/sides.h>
#include <core/search/search.h>
#include <core/text/angle.h>
#include <core/text/format.h>

#include <iostream>

using namespace ptolemy;

namespace {

struct Lines : Monitor {
    void log(const std::string& line) override { text += line; }
    std::string text;
};

/// A grid of 12 by 12 places, whose northern third is turned. The first is miscopied, and the last
/// unidentified.
Catalogue grid(const Rotation& rotation) {
    Catalogue places;
    for (int i = 0; i < 144; ++i) {
        const int row = i / 12;
        const Pair modern{10 + 0.5 * (i % 12), 40 + 0.4 * row};
        const AncientPoint ancient = asAncient(
            Scales{1.35, 1.2} * modern + Pair{21 + 0.05 * std::sin(7 * i), -9 + 0.05 * std::cos(5 * i)});
        places.push_back({concat("p", i),
                          {{row >= 8 ? rotation.distort(ancient) : ancient}},
                          {{asModern(modern), "site", "all"}},
                          row >= 8});
    }
    places.front().readings[0].position.lat += 2;
    places.back().candidates.clear();
    return places;
}

void show(const char* name, double value, int decimals = 0) {
    std::cout << name << ' ' << fixed(value, decimals) << '\n';
}

void wholeJobs(const Catalogue& places, const RectifySettings& settings) {
    Lines monitor;
    Rectification result = rectify(places, settings, monitor);
    const Pair sigmaKm = result.units.at(0).sigmaKm;
    show("sigma", sum(sigmaKm * sigmaKm), 2);
    std::cout << statusName(result.places[0].status) << ' ' << result.places[0].remark << '\n';
    show("logged", monitor.text.find("Rotation as given") != std::string::npos ? 1 : 0);
    predictAgain(places, Method::Units, result, monitor);
    const Pair miss = offsetKm(result.places.back().rectified, {15.5, 44.4});
    show("miss", std::hypot(miss.lon, miss.lat), 1);
    show("inside", result.places.back().ellipse.reach(0.1 * miss) < 1 ? 1 : 0);
    const Model model(result.model);
    show("mapped", Mapping(model, false).apply({{38, 41}}, "", monitor).vertices.at(0).lon, 3);
    show("folds", crossValidate(places, settings, 2, {}, monitor).folds);
    show("found", rectify(places, {}, monitor).rotation.angle() / 10);
    show("legs", compareDistances(places, {}).size());
    show("meet", analyseBisectors(places, "p30", settings.scales, monitor).verdict.empty() ? 0 : 1);
    show("rank",
         compareRotations(places, {{"a", Rotation()}, {"b", result.rotation}}, {}, monitor).at(1).rank);
    show("site", suggest({{{{10, 45}, {"verona"}}, {30, 30, 0}}},
                         {{{10.1, 45}, {"brixia"}}, {{10.5, 45}, {"verona"}}}, 1, monitor)[0]
                     .at(0)
                     .site);
}

void singleSteps(Catalogue places, const RectifySettings& settings) {
    Monitor monitor;
    validateCombinations(places);
    show("slips", findSlips(places).size());
    const Turn turn = resolveTurn(places, settings, monitor);
    const std::vector<RegionSolution> regions =
        solveRegions(places, turn.rotation, Meridians::of(places), settings, monitor);
    Rectification result;
    result.places.resize(places.size());
    describeUnits(regions, settings, result, monitor);
    std::vector<ControlPoint> controls = judgePlaces(regions.at(0), settings, result);
    show("range", fitCollocation(controls, monitor).rangeKm);
    show("doubted", controls.at(0).doubt > 0 ? 1 : 0);
    show("reach", regions[0].neighbourhood.reachKm());

    Problem problem{makeControls(places, turn.rotation, Meridians::of(places), {})};
    problem.scales = {1.35, 1.2};
    problem.setBaseVariance(Pair{0.01, 0.01});
    const Pair variance = problem.option({0, 0}).variance - problem.option({0, 0}).rounding;
    show("variance", sum(Pair{1, 1} / problem.baseVariance + variance), 2);
    show("units", searchUnits(problem, Neighbourhood(problem, std::nullopt), {{true, true}}, monitor).size());
    std::cout << emendationsOf(51.5, false).at(0).slip << ' ' << formatAngle(parseAngle("58 30")) << '\n';
    show("day", longestDay(63), 2);
    show("contexts", contextsOf(places).size() + resolutionByRegion(places).size());

    const RotationEstimate estimate = estimateRotation(places, {}, monitor);
    show("angle", estimate.fit.rotation.angle(), 2);
    show("prior",
         withPriorsFromUnturned(places, estimate.controls, {}, monitor).shiftPrior.lon.has_value() ? 1 : 0);
    sideUnidentified(places, estimate);
    show("side", places.back().turned ? 1 : 0);
    show("searched", searchTurn(places, {}, monitor).rotation.angle() / 10);
    places.pop_back();
    show("blocks", proposeBlocks(places, 6, 20).empty() ? 0 : 1);
    show("links", likeliestLinks(places, estimate.fit).size());
    redrawSides(places, estimate.fit);
}

} // namespace

int main() try {
    const Catalogue places = grid(Rotation({38, 42.6}, -70));
    const RectifySettings settings{
        .pivot = {38, 42.6}, .angle = -70, .turnedKnown = true, .scales = {1.35, 1.2}};
    wholeJobs(places, settings);
    singleSteps(places, settings);
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
