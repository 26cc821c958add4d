#include "core/rotation/priors.h"

#include "core/catalogue/trend.h"
#include "core/geo/neighbours.h"
#include "core/text/format.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr std::size_t linksForShift = 24;
constexpr std::size_t linksForScale = 200;
constexpr std::size_t fewestForScale = 8;
/// Neighbours share their errors, so this many count as one independent place.
constexpr double placesPerUnit = 6;

/// The unturned identifications, nearest to the block first.
std::vector<Link> nearestUnturned(const Catalogue& places, const std::vector<RotationControl>& block) {
    std::vector<Pair> points;
    points.reserve(block.size());
    for (const RotationControl& control : block)
        points.push_back(plain(control.modern));
    const NeighbourIndex index(points);
    const Meridians meridians = Meridians::of(places);
    std::vector<std::tuple<double, AncientPoint, ModernPoint>> ranked;
    for (const Place& place : places)
        if (!place.turned)
            for (const Candidate& candidate : place.candidates)
                ranked.emplace_back(index.nearest(plain(candidate.position), 3).back().km,
                                    meridians.unwrap(place.preferred()),
                                    meridians.unwrap(candidate.position));
    std::sort(ranked.begin(), ranked.end());
    std::vector<Link> links;
    for (std::size_t i = 0; i < std::min(ranked.size(), linksForScale); ++i)
        links.push_back({std::get<AncientPoint>(ranked[i]), std::get<ModernPoint>(ranked[i])});
    return links;
}

std::vector<double> modernValues(const std::vector<Link>& links, Axis axis) {
    std::vector<double> values;
    values.reserve(links.size());
    for (const Link& link : links)
        values.push_back(link.modern[axis]);
    return values;
}

} // namespace

RotationOptions withPriorsFromUnturned(const Catalogue& places, const std::vector<RotationControl>& block,
                                       RotationOptions options, Monitor& monitor) {
    const auto unturned = std::count_if(places.begin(), places.end(),
                                        [](const Place& p) { return !p.turned && !p.candidates.empty(); });
    if (block.empty() || static_cast<std::size_t>(unturned) < fewestControlPoints)
        return options;
    std::vector<Link> links = nearestUnturned(places, block);
    Scales scales = approximateScales(links);
    for (const Axis axis : axes)
        scales[axis] = options.scales[axis].value_or(std::clamp(scales[axis], 0.1, 10.0));

    const Trend wide = trendOf(links, scales);
    for (const Axis axis : axes) {
        const std::vector<double> values = modernValues(links, axis);
        const double extent = robustSigma(values, median(values));
        if (!options.scales[axis] && !options.scalePrior[axis] && links.size() >= fewestForScale &&
            extent > 0)
            options.scalePrior[axis] = {
                scales[axis],
                std::max(1e-3, wide.scatter[axis] / extent / std::sqrt(links.size() / placesPerUnit))};
    }
    if (options.pivot.lon && options.pivot.lat)
        return options;

    // Right beside the block, some places that count as unturned may be turned after all.
    std::stable_partition(links.begin(), links.end(), [&](const Link& link) {
        const Pair off = link.offset(scales) - wide.shift;
        return std::abs(off.lon) <= 2 * wide.scatter.lon && std::abs(off.lat) <= 2 * wide.scatter.lat;
    });
    links.resize(std::min(links.size(), linksForShift));
    const Trend near = trendOf(links, scales);
    for (const Axis axis : axes) {
        if (options.shiftPrior[axis])
            continue;
        const double at = median(modernValues(links, axis));
        const ArcMinutes sigma =
            ArcMinutes::fromDegrees(std::max({near.scatter[axis], wide.scatter[axis], 1.0 / 60}));
        options.shiftPrior[axis] = {scales[axis] * at + near.shift[axis], sigma, at};
        monitor.log(concat("Prior shift in ", axisName(axis), " from the ", links.size(),
                           " nearest unturned control points: ", formatAngle(near.shift[axis]), " ± ",
                           fixed(sigma.value, 0), "′ at scale ", fixed(scales[axis], 3), "."));
    }
    return options;
}

} // namespace ptolemy
