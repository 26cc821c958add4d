#include "core/rectify/regions.h"

#include "core/base/fitted.h"
#include "core/base/parallel.h"
#include "core/catalogue/relatedness.h"
#include "core/catalogue/resolution.h"
#include "core/catalogue/scale_range.h"
#include "core/search/search.h"
#include "core/search/support.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

/// Two or three units.
constexpr std::size_t fewestForOwnScales = 8;
/// A map that is this much smaller than the modern one is a point.
constexpr double smallestScale = 0.05;

/// A scale below this share of the expected one means that the values do not grow together.
constexpr double leastShare = 1.0 / 3;

/// The ratio of the two maps' sizes, which holds however they are turned or mirrored.
double scaleFromDistances(const std::vector<Link>& links) {
    // Enough pairs for a quantile good to a few percent, which lies just past the median as places often
    // coincide.
    constexpr std::size_t mostPlaces = 500;
    constexpr std::size_t partners = 8;
    constexpr double typical = 0.6;
    std::vector<double> ancient;
    std::vector<double> modern;
    for (std::size_t i = 0; i < links.size(); i += 1 + links.size() / mostPlaces)
        for (const std::size_t j : partnersOf(i, links.size(), partners)) {
            ancient.push_back(arcDegrees(links[i].ancient, links[j].ancient));
            modern.push_back(arcDegrees(links[i].modern, links[j].modern));
        }
    const double size = quantile(modern, typical);
    return size > 0 ? quantile(ancient, typical) / size : 1;
}

/// The postulated scales, or else those that the links show at large.
Scales startingScales(const std::vector<Link>& links, const OptionalPair& postulated) {
    const double size = scaleFromDistances(links);
    Scales scales = approximateScales(links);
    for (const Axis axis : axes)
        scales[axis] = postulated[axis].value_or(scales[axis] >= leastShare * size ? scales[axis] : size);
    return scales;
}

void partition(RegionSolution& region, const OptionalPair& scales, const RectifySettings& settings,
               Monitor& monitor) {
    Problem& problem = region.problem;
    if (settings.grouping == Grouping::Units) {
        region.partition = adjustGivenUnits(problem, scales);
        for (const Axis axis : axes) {
            if (!scales[axis])
                monitor.decided(finding::GivenUnitsScale{axis, problem.scales[axis]});
            if (problem.estimatesSigma(axis))
                monitor.decided(finding::GivenUnitsSigma{
                    axis, ArcMinutes::fromDegrees(std::sqrt(problem.baseVariance[axis]))});
        }
    } else if (problem.controls.size() >= smallestUnit) {
        const SearchOptions options{{scales.lon.has_value(), scales.lat.has_value()},
                                    settings.holdScales || scales != settings.scales,
                                    settings.grouping == Grouping::Subsets,
                                    settings.levels,
                                    settings.seed};
        region.partition.units = searchUnits(problem, region.neighbourhood, options, monitor);
    }
}

/// `expected` stands in for a scale whose estimate collapses, as among wrong identifications. The nearest
/// scale that the places allow stands in for one that they do not, since units that were chosen for a scale
/// tend to confirm it.
void solve(RegionSolution& region, OptionalPair scales, Scales expected, const RectifySettings& settings,
           Monitor& monitor) {
    // A chance row of shifts misleads the scale of a whole region as easily. So that scale wins only if the
    // units' one lies farther from that of all regions, by more than the scales of Ptolemy's regions differ.
    constexpr double usualSpread = 0.2;
    Problem& problem = region.problem;
    std::optional<ScaleRange> range = scaleRangeOf(problem.links());
    const Pair margin = range ? studentCritical(range->freedom, settings.levels.overall) * range->sd : Pair();
    // Along a narrow strip the whole range may collapse, and then says nothing.
    for (const Axis axis : axes)
        if (range && range->scales[axis] + margin[axis] < leastShare * expected[axis])
            range.reset();
    for (bool again = true; again;) {
        partition(region, scales, settings, monitor);
        again = false;
        for (const Axis axis : axes) {
            if (scales[axis])
                continue;
            if (problem.scales[axis] < leastShare * expected[axis]) {
                monitor.decided(
                    finding::ScaleCollapsed{axis, region.name, problem.scales[axis], expected[axis]});
                scales[axis] = expected[axis];
            } else if (range && !region.name.empty() && settings.grouping != Grouping::Units &&
                       std::abs(problem.scales[axis] - range->scales[axis]) > margin[axis] &&
                       std::abs(problem.scales[axis] - expected[axis]) >
                           std::abs(range->scales[axis] - expected[axis]) + usualSpread) {
                const double nearest = std::clamp(problem.scales[axis], range->scales[axis] - margin[axis],
                                                  range->scales[axis] + margin[axis]);
                monitor.decided(finding::ScaleNotAllowed{axis, region.name, problem.scales[axis], nearest});
                scales[axis] = nearest;
            } else {
                continue;
            }
            problem.scales[axis] = scales[axis].value_or(0);
            region.standIn[axis] = again = true;
        }
    }
    if (!settings.onlyFor.empty()) {
        region.support.resize(problem.controls.size());
        return;
    }
    region.support = supportOf(problem, region.neighbourhood, region.partition.units, settings.seed, monitor);
    if (!range)
        return;
    // The scale that the units were found with is one that the places allow, unless the user has postulated
    // it.
    finding::ScalesAllowed allowed{range->scales - margin, range->scales + margin,
                                   1 - settings.levels.overall};
    for (const Axis axis : axes)
        if (!settings.scales[axis]) {
            allowed.least[axis] = std::min(allowed.least[axis], problem.scales[axis]);
            allowed.greatest[axis] = std::max(allowed.greatest[axis], problem.scales[axis]);
        }
    monitor.decided(allowed);
}

/// Whether regions are to be found: the user has named none, and the search has a scale to estimate.
bool findsRegions(const OrderedPlaces& places, const RectifySettings& settings) {
    return std::ranges::all_of(places.identified(),
                               [&](std::size_t i) { return places[i].region.empty(); }) &&
           settings.grouping == Grouping::Search && !(settings.scales.lon && settings.scales.lat);
}

/// A found region owes nothing to the others, so that no decision elsewhere changes its units.
Scales scalesOfFound(const Problem& region, const OptionalPair& postulated) {
    const std::vector<Link> links = region.links();
    if (links.size() >= fewestForOwnScales && scaleFromDistances(links) >= smallestScale)
        return startingScales(links, postulated);
    return {postulated.lon.value_or(fitted::frameScales[0]), postulated.lat.value_or(fitted::frameScales[1])};
}

/// Starts one of several regions from its own scales, and returns those to hold: the postulated ones, or for
/// too few places those that it has been given.
OptionalPair startRegion(RegionSolution& region, OptionalPair held, Monitor& monitor) {
    Problem& problem = region.problem;
    const bool own = problem.controls.size() >= fewestForOwnScales;
    monitor.decided(finding::RegionBegun{region.name, problem.controls.size(), own});
    const Scales local = approximateScales(problem.links());
    for (const Axis axis : axes)
        if (!own)
            held[axis] = problem.scales[axis];
        else if (!held[axis] && local[axis] >= leastShare * problem.scales[axis])
            problem.scales[axis] = local[axis];
    return held;
}

/// False, leaving the region without units, where estimated sigmas would let nonsense pass.
bool testable(const OrderedPlaces& places, RegionSolution& region, const RectifySettings& settings,
              Monitor& monitor) {
    Problem& problem = region.problem;
    std::vector<std::size_t> identified;
    for (const Control& control : problem.controls)
        identified.push_back(control.place);
    if (!problem.estimatesAnySigma() || !unrelated(places, identified))
        return true;
    const finding::Unrelated finding{identified.size(), region.name};
    if (settings.grouping == Grouping::Units)
        throw Error(monitor.sentence(finding));
    monitor.decided(finding);
    const Pair scatter = trendOf(problem.links(), problem.scales).scatter;
    problem.setBaseVariance({square(scatter.lon) + finestVariance, square(scatter.lat) + finestVariance});
    region.support.resize(identified.size());
    return false;
}

} // namespace

std::vector<RegionSolution> findUnits(const OrderedPlaces& places, const Division& division,
                                      const Turns& turns, const RectifySettings& settings, Monitor& monitor) {
    Problem all{makeControls(places, turns, settings.sigma)};
    const std::vector<Link> links = all.links();
    if (scaleFromDistances(links) < smallestScale && !(settings.scales.lon && settings.scales.lat))
        throw Error("The identified places nearly coincide in the ancient layer but not in the modern one, "
                    "so they give "
                    "no scale. Check the ids and the coordinate columns, or give the scales.");
    const Scales common = startingScales(links, settings.scales);
    std::map<std::string, Problem> problems;
    const bool found = findsRegions(places, settings) && division.stands(all);
    for (Control& control : all.controls)
        problems[found ? division.names[division.partOf[control.place]] : places[control.place].region]
            .controls.push_back(std::move(control));

    std::vector<RegionSolution> regions;
    for (auto& [name, problem] : problems) {
        problem.scales = found ? scalesOfFound(problem, settings.scales) : common;
        problem.memo = settings.memo;
        Neighbourhood neighbourhood(problem, settings.reachKm);
        regions.push_back({name, std::move(problem), std::move(neighbourhood), {}, {}});
    }
    if (regions.size() == 1 && !found) {
        if (testable(places, regions.front(), settings, monitor))
            solve(regions.front(), settings.scales, common, settings, monitor);
        return regions;
    }
    std::vector<QuietMonitor> quiet(regions.size(), QuietMonitor(&monitor));
    parallelFor(regions.size(), [&](std::size_t r) {
        const Scales expected = regions[r].problem.scales;
        const OptionalPair scales = startRegion(regions[r], settings.scales, quiet[r]);
        if (testable(places, regions[r], settings, quiet[r]))
            solve(regions[r], scales, expected, settings, quiet[r]);
    });
    for (const QuietMonitor& own : quiet)
        monitor.replay(own.findings);
    return regions;
}

} // namespace ptolemy
