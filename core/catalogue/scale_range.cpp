#include "core/catalogue/scale_range.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/sphere.h"

#include <algorithm>
#include <span>

namespace ptolemy {
namespace {

void divide(const std::vector<Pair>& points, std::span<std::size_t> members, std::size_t first,
            std::size_t parts, std::vector<std::size_t>& partOf) {
    if (parts <= 1 || members.empty()) {
        for (const std::size_t i : members)
            partOf[i] = first;
        return;
    }
    const auto extent = [&](Axis axis) {
        const std::vector<double> values = eachOf(members, [&](std::size_t i) { return points[i][axis]; });
        return robustSigma(values, median(values)) * kmPerDegreeAt(points[members.front()].lat)[axis];
    };
    const Axis axis = extent(Axis::Lon) > extent(Axis::Lat) ? Axis::Lon : Axis::Lat;
    std::ranges::stable_sort(members, {}, [&](std::size_t i) { return points[i][axis]; });
    const std::size_t half = parts / 2;
    const std::size_t cut = members.size() * half / parts;
    divide(points, members.first(cut), first, half, partOf);
    divide(points, members.subspan(cut), first + half, parts - half, partOf);
}

} // namespace

std::vector<std::size_t> compactParts(const std::vector<Pair>& points, std::size_t parts) {
    std::vector<std::size_t> members = indexRun(points.size());
    std::vector<std::size_t> partOf(points.size());
    divide(points, members, 0, parts, partOf);
    return partOf;
}

std::optional<ScaleRange> scaleRangeOf(const std::vector<Link>& links) {
    constexpr std::size_t districts = 6;
    constexpr std::size_t mostLinks = 300;
    if (links.size() < 2 * districts)
        return std::nullopt;
    std::vector<Link> taken;
    for (std::size_t k = 0, count = std::min(links.size(), mostLinks); k < count; ++k)
        taken.push_back(links[k * links.size() / count]);
    const std::vector<std::size_t> partOf = compactParts(pointsOf(taken, &Link::ancient), districts);
    ScaleRange range{approximateScales(taken), {}, districts - 1};
    for (std::size_t district = 0; district < districts; ++district) {
        std::vector<Link> rest;
        for (std::size_t k = 0; k < taken.size(); ++k)
            if (partOf[k] != district)
                rest.push_back(taken[k]);
        range.sd = range.sd + plain(squared(approximateScales(rest) - range.scales));
    }
    for (const Axis axis : axes)
        range.sd[axis] = std::sqrt(range.sd[axis] * (districts - 1) / districts);
    return range;
}

} // namespace ptolemy
