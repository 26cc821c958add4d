#include "core/analysis/regions.h"

#include "core/search/search.h"
#include "core/search/support.h"
#include "core/text/format.h"

#include <map>

namespace ptolemy {
namespace {

constexpr std::size_t fewestForOwnScales = 8;
constexpr double smallestScale = 0.05;

[[noreturn]] void refuseScale(Axis axis, double scale) {
    throw Error(
        concat("The scale of ", axisName(axis), " comes out as ", fixed(scale, 2),
               ": ancient and modern values do not grow together. Check that the ids match, that latitude "
               "and longitude are not exchanged, and whether the places are turned; or give the scales."));
}

Scales startingScales(const std::vector<Link>& links, const OptionalPair& postulated) {
    Scales scales = approximateScales(links);
    for (const Axis axis : axes)
        scales[axis] = postulated[axis].value_or(scales[axis]);
    // A turned block can spoil one axis; the other's scale then serves to start from.
    for (const Axis axis : axes)
        if (scales[axis] < smallestScale && !postulated[axis]) {
            if (std::max(scales.lon, scales.lat) < smallestScale)
                refuseScale(axis, scales[axis]);
            scales[axis] = std::max(scales.lon, scales.lat);
        }
    return scales;
}

void solve(RegionSolution& region, const OptionalPair& scales, const RectifySettings& settings,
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
    for (const Axis axis : axes)
        if (!scales[axis] && problem.scales[axis] < smallestScale)
            refuseScale(axis, problem.scales[axis]);
    region.support = supportOf(problem, region.neighbourhood, region.partition.units, settings.seed, monitor);
}

} // namespace

std::vector<RegionSolution> solveRegions(const Catalogue& places, const Rotation& rotation,
                                         const Meridians& meridians, const RectifySettings& settings,
                                         Monitor& monitor) {
    Problem all{makeControls(places, rotation, meridians, settings.sigma)};
    const Scales common = startingScales(all.links(), settings.scales);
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
                else if (!scales[axis] && local[axis] > common[axis] / 3)
                    problem.scales[axis] = local[axis];
        }
        Neighbourhood neighbourhood(problem, settings.reachKm);
        regions.push_back({name, std::move(problem), std::move(neighbourhood), {}, {}});
        solve(regions.back(), scales, settings, monitor);
        monitor.progress(0.2 +
                         0.5 * static_cast<double>(regions.size()) / static_cast<double>(problems.size()));
    }
    return regions;
}

} // namespace ptolemy
