#include "plugin/qgis/layers/spacing.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/neighbours.h"
#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {

double roomyScaleOf(const std::vector<Pair>& points) {
    constexpr double apartMm = 5;
    constexpr double leastKm = 5;
    if (points.size() <= crowd)
        return 0;
    const NeighbourIndex index(points);
    std::vector<double> km;
    for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / crowd)
        km.push_back(index.around(i, 1).front().km);
    return std::max(leastKm, median(km)) * 1e6 / apartMm;
}

std::vector<bool> withRoom(const std::vector<std::pair<ModernPoint, Ellipse>>& ellipses, std::size_t few) {
    constexpr double apart = 0.9;
    std::vector<std::size_t> order = indexRun(ellipses.size());
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return ellipses[i].second.major; });
    std::vector<bool> room(ellipses.size());
    std::vector<std::pair<Vector3, double>> drawn;
    for (const std::size_t i : order) {
        const Vector3 centre = unitVector(ellipses[i].first);
        const double radius = ellipses[i].second.major;
        room[i] = order.size() <= few || std::none_of(drawn.rbegin(), drawn.rend(), [&](const auto& other) {
                      return chordKm(centre, other.first) < apart * (radius + other.second);
                  });
        if (room[i])
            drawn.emplace_back(centre, radius);
    }
    return room;
}

} // namespace ptolemy::plugin
