#include "core/catalogue/text_order.h"

#include "core/geo/neighbours.h"

#include <numeric>

namespace ptolemy {
namespace {

// As logarithms: steps a third shorter than at random show an order, and the rows must beat the ids by 5%.
constexpr double clearlyShorter = 0.4;
constexpr double slightlyShorter = 0.05;

/// The mean logarithm of the distance between places that are `stride` apart in the order.
double meanStep(const std::vector<Vector3>& points, const std::vector<std::size_t>& order,
                std::size_t stride) {
    double total = 0;
    for (std::size_t i = 0; i < order.size(); ++i)
        total +=
            std::log(finestStepKm + chordKm(points[order[i]], points[order[(i + stride) % order.size()]]));
    return total / static_cast<double>(order.size());
}

} // namespace

std::vector<std::size_t> textOrder(const OrderedPlaces& places) {
    std::vector<Vector3> points;
    for (const Place& place : places.rows())
        points.push_back(unitVector(place.preferred()));
    std::vector<std::size_t> rows(places.size());
    std::iota(rows.begin(), rows.end(), 0);
    const std::vector<std::size_t>& ids = places.byId();
    const double atRandom = meanStep(points, ids, places.size() / 3 + 1);
    const double byId = meanStep(points, ids, 1);
    const double byRow = meanStep(points, rows, 1);
    if (std::min(byId, byRow) > atRandom - clearlyShorter)
        return {};
    return byRow < byId - slightlyShorter ? rows : ids;
}

} // namespace ptolemy
