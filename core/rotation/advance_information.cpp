#include "core/rotation/advance_information.h"

#include "core/catalogue/axis_values.h"
#include "core/catalogue/trend.h"
#include "core/geo/neighbours.h"

#include <algorithm>

namespace ptolemy {
namespace {

// A shift holds over a few units, a scale over a whole region. The numbers were chosen on Britain.
constexpr std::size_t linksForShift = 24;
constexpr std::size_t linksForScale = 200;
constexpr std::size_t fewestForScale = 8;
/// Neighbours share their errors, so this many count as one independent place.
constexpr double placesPerUnit = 6;
/// Distance from the block counts from its third nearest place, so that one stray member does not decide.
constexpr std::size_t nearestInBlock = 3;
/// Error-free data must not make a prior infinitely heavy.
constexpr double leastScaleSigma = 1e-3;
constexpr ArcMinutes leastShiftSigma{1};

/// The unturned identifications, nearest to the block first.
std::vector<Link> nearestUnturned(const OrderedPlaces& places, const Block& turned,
                                  const std::vector<RotationControl>& block) {
    const NeighbourIndex index(pointsOf(block, &RotationControl::modern));
    std::vector<std::tuple<double, AncientPoint, ModernPoint>> ranked;
    for (const std::size_t i : places.identified())
        for (std::size_t c = 0; c < places[i].candidates.size() && !turned[i]; ++c) {
            const Link link = places.link(i, c);
            ranked.emplace_back(index.nearest(link.modern, nearestInBlock).back().km, link.ancient,
                                link.modern);
        }
    std::sort(ranked.begin(), ranked.end());
    std::vector<Link> links;
    for (std::size_t i = 0; i < std::min(ranked.size(), linksForScale); ++i)
        links.push_back({std::get<AncientPoint>(ranked[i]), std::get<ModernPoint>(ranked[i])});
    return links;
}

} // namespace

RotationOptions withPriorsFromUnturned(const OrderedPlaces& places, const Block& turned,
                                       const std::vector<RotationControl>& block, RotationOptions options,
                                       Monitor& monitor) {
    const auto unturned =
        std::ranges::count_if(places.identified(), [&](std::size_t i) { return !turned[i]; });
    if (block.empty() || static_cast<std::size_t>(unturned) < fewestControlPoints)
        return options;
    std::vector<Link> links = nearestUnturned(places, turned, block);
    Scales scales = approximateScales(links);
    for (const Axis axis : axes)
        scales[axis] = options.scales[axis].value_or(
            std::clamp(scales[axis], leastPlausibleScale, greatestPlausibleScale));

    const Trend wide = trendOf(links, scales);
    for (const Axis axis : axes) {
        const std::vector<double> values = valuesAlong(axis, pointsOf(links, &Link::modern));
        const double extent = robustSigma(values, median(values));
        if (!options.scales[axis] && !options.scalePrior[axis] && links.size() >= fewestForScale &&
            extent > 0)
            options.scalePrior[axis] = {
                scales[axis], std::max(leastScaleSigma, wide.scatter[axis] / extent /
                                                            std::sqrt(links.size() / placesPerUnit))};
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
        const double at = median(valuesAlong(axis, pointsOf(links, &Link::modern)));
        const ArcMinutes sigma = ArcMinutes::fromDegrees(
            std::max({near.scatter[axis], wide.scatter[axis], leastShiftSigma.degrees()}));
        options.shiftPrior[axis] = {scales[axis] * at + near.shift[axis], sigma, at};
        monitor.decided(finding::PriorShift{axis, links.size(), near.shift[axis], sigma, scales[axis]});
    }
    return options;
}

} // namespace ptolemy
