#include "core/search/neighbourhood.h"

#include "core/geo/neighbours.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// About one unit's worth.
constexpr std::size_t neighbourCount = 12;
/// Weights fall off over the distance to this neighbour.
constexpr std::size_t spacingRank = 6;
/// The distance test's limit is this many times the median distance to the third neighbour. In Scotland, the
/// least limit just keeps the paper's units connected.
constexpr double spacingsInLimit = 4;
constexpr std::size_t limitRank = 3;
constexpr double leastLimitKm = 150;

double distanceOfRank(const std::vector<Neighbour>& near, std::size_t rank) {
    return near.empty() ? 0 : near[std::min(rank, near.size()) - 1].km;
}

} // namespace

Neighbourhood::Neighbourhood(const Problem& problem, std::optional<double> maxDistanceKm) {
    std::vector<Pair> points;
    std::vector<std::size_t> owners;
    for (std::size_t c = 0; c < problem.controls.size(); ++c) {
        const std::vector<Option>& options = problem.controls[c].options;
        first_.push_back(points.size());
        readings_.push_back(std::ranges::count(options, options[0].candidate, &Option::candidate));
        for (std::size_t o = 0; o < options.size(); o += readings_.back()) {
            points.push_back(plain(options[o].modern));
            owners.push_back(c);
        }
    }
    const NeighbourIndex index(points);
    std::vector<std::vector<Neighbour>> near(points.size());
    std::vector<double> spacings;
    for (std::size_t s = 0; s < points.size(); ++s) {
        const std::size_t siblings = problem.controls[owners[s]].options.size() / readings_[owners[s]];
        near[s] = index.nearest(points[s], neighbourCount + siblings);
        std::erase_if(near[s], [&](const Neighbour& n) { return owners[n.index] == owners[s]; });
        near[s].resize(std::min(near[s].size(), neighbourCount));
        spacings.push_back(distanceOfRank(near[s], limitRank));
    }
    maxDistanceKm_ = maxDistanceKm.value_or(std::max(leastLimitKm, spacingsInLimit * median(spacings)));

    edges_.resize(points.size());
    for (std::size_t s = 0; s < points.size(); ++s)
        for (const Neighbour& n : near[s]) {
            const bool mutual = std::ranges::count(near[n.index], s, &Neighbour::index) > 0;
            if (n.km > maxDistanceKm_ || (mutual && n.index < s))
                continue;
            const double spacing = std::max(1.0, distanceOfRank(near[s], spacingRank)) *
                                   std::max(1.0, distanceOfRank(near[n.index], spacingRank));
            const double weight = std::exp(-square(n.km) / spacing);
            edges_[s].push_back({n.index, owners[n.index], n.km, weight});
            edges_[n.index].push_back({s, owners[s], n.km, weight});
        }
    for (std::vector<Edge>& list : edges_)
        std::ranges::sort(list, {}, [](const Edge& edge) { return std::pair(edge.km, edge.site); });
}

} // namespace ptolemy
