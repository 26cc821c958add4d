#include "core/analysis/regions.h"

#include "core/search/search.h"
#include "core/search/support.h"
#include "core/text/format.h"

#include <map>

namespace ptolemy {
namespace {

constexpr std::size_t fewestForOwnScales = 8;
constexpr double smallestScale = 0.05;

/// A scale below this share of the expected one means that the values do not grow together.
constexpr double leastShare = 1.0 / 3;

/// The ratio of the two maps' sizes, which holds however they are turned or mirrored.
double scaleFromDistances(const std::vector<Link>& links) {
    std::vector<double> ancient;
    std::vector<double> modern;
    for (std::size_t i = 0; i < links.size(); i += 1 + links.size() / 500)
        for (const std::size_t j : partnersOf(i, links.size(), 8)) {
            ancient.push_back(arcDegrees(plain(links[i].ancient), plain(links[j].ancient)));
            modern.push_back(arcDegrees(plain(links[i].modern), plain(links[j].modern)));
        }
    const double size = quantile(modern, 0.6);
    return size > 0 ? quantile(ancient, 0.6) / size : 1;
}

void findUnits(RegionSolution& region, const OptionalPair& scales, const RectifySettings& settings,
               Monitor& monitor) {
    Problem& problem = region.problem;
    if (settings.grouping == Grouping::Units) {
        region.partition = adjustGivenUnits(problem, scales);
        for (const Axis axis : axes) {
            if (!scales[axis])
                monitor.log(concat("Scale of ", axisName(axis), ", estimated from the given units: ",
                                   fixed(problem.scales[axis], 3), "."));
            if (problem.estimatesSigma(axis))
                monitor.log(concat("Sigma of ", axisName(axis), ", estimated from the given units: ",
                                   fixed(60 * std::sqrt(problem.baseVariance[axis]), 1),
                                   "′ and each value's rounding."));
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
        findUnits(region, scales, settings, monitor);
        again = false;
        for (const Axis axis : axes) {
            if (scales[axis] || problem.scales[axis] >= leastShare * expected[axis])
                continue;
            monitor.warn(concat(
                "The scale of ", axisName(axis), region.name.empty() ? "" : " in \"" + region.name + '"',
                " comes out as ", fixed(problem.scales[axis], 2), ", so the analysis is repeated with ",
                fixed(expected[axis], 2),
                ". Ancient and modern values do not grow together: check the "
                "identifications, the order of latitude and longitude, and whether the places are turned."));
            scales[axis] = problem.scales[axis] = expected[axis];
            region.standIn[axis] = again = true;
        }
    }
    region.support = supportOf(problem, region.neighbourhood, region.partition.units, settings.seed, monitor);
}

} // namespace

std::vector<RegionSolution> solveRegions(const Catalogue& places, const Rotation& rotation,
                                         const Meridians& meridians, const RectifySettings& settings,
                                         Monitor& monitor) {
    Problem all{makeControls(places, rotation, meridians, settings.sigma)};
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
            monitor.log(concat("Region \"", name, "\": ", problem.controls.size(), " identified places",
                               own ? "." : ", too few for scales of its own."));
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
        monitor.progress(0.2 +
                         0.5 * static_cast<double>(regions.size()) / static_cast<double>(problems.size()));
    }
    return regions;
}

} // namespace ptolemy
