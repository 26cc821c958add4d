#include "core/rectify/regions.h"

#include "core/search/search.h"
#include "core/search/support.h"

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

/// `expected` stands in for a scale whose estimate collapses, as among wrong identifications.
void solve(RegionSolution& region, OptionalPair scales, Scales expected, const RectifySettings& settings,
           Monitor& monitor) {
    Problem& problem = region.problem;
    for (bool again = true; again;) {
        partition(region, scales, settings, monitor);
        again = false;
        for (const Axis axis : axes) {
            if (scales[axis] || problem.scales[axis] >= leastShare * expected[axis])
                continue;
            monitor.decided(finding::ScaleCollapsed{axis, region.name, problem.scales[axis], expected[axis]});
            scales[axis] = problem.scales[axis] = expected[axis];
            region.standIn[axis] = again = true;
        }
    }
    region.support = supportOf(problem, region.neighbourhood, region.partition.units, settings.seed, monitor);
}

} // namespace

std::vector<RegionSolution> findUnits(const OrderedPlaces& places, const Turns& turns,
                                      const RectifySettings& settings, Monitor& monitor) {
    Problem all{makeControls(places, turns, settings.sigma)};
    const std::vector<Link> links = all.links();
    const double size = scaleFromDistances(links);
    if (size < smallestScale && !(settings.scales.lon && settings.scales.lat))
        throw Error("The identified places nearly coincide in the ancient layer but not in the modern one, "
                    "so they give "
                    "no scale. Check the ids and the coordinate columns, or give the scales.");
    Scales common = approximateScales(links);
    for (const Axis axis : axes)
        common[axis] =
            settings.scales[axis].value_or(common[axis] >= leastShare * size ? common[axis] : size);
    std::map<std::string, Problem> problems;
    for (Control& control : all.controls)
        problems[places[control.place].region].controls.push_back(std::move(control));

    std::vector<RegionSolution> regions;
    for (auto& [name, problem] : problems) {
        OptionalPair scales = settings.scales;
        problem.scales = common;
        if (problems.size() > 1) {
            const bool own = problem.controls.size() >= fewestForOwnScales;
            monitor.decided(finding::RegionBegun{name, problem.controls.size(), own});
            const Scales local = approximateScales(problem.links());
            for (const Axis axis : axes)
                if (!own)
                    scales[axis] = common[axis];
                else if (!scales[axis] && local[axis] >= leastShare * common[axis])
                    problem.scales[axis] = local[axis];
        }
        Neighbourhood neighbourhood(problem, settings.reachKm);
        regions.push_back({name, std::move(problem), std::move(neighbourhood), {}, {}});
        solve(regions.back(), scales, common, settings, monitor);
    }
    return regions;
}

} // namespace ptolemy
