#include "core/prediction/context.h"

#include "core/base/statistics.h"
#include "core/geo/neighbours.h"

#include <map>
#include <numeric>

namespace ptolemy {
namespace {

/// About Ptolemy's finest step, so that coincident places do not dominate.
constexpr double resolutionKm = 10;
// As logarithms: steps a third shorter than at random show an order, and the rows must beat the ids by 5%.
constexpr double clearlyShorter = 0.4;
constexpr double slightlyShorter = 0.05;

/// The mean logarithm of the distance between places that are `stride` apart in the order.
double meanStep(const std::vector<Vector3>& points, const std::vector<std::size_t>& order,
                std::size_t stride) {
    double total = 0;
    for (std::size_t i = 0; i < order.size(); ++i)
        total +=
            std::log(resolutionKm + chordKm(points[order[i]], points[order[(i + stride) % order.size()]]));
    return total / static_cast<double>(order.size());
}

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

std::vector<int> numbered(const OrderedPlaces& places, std::string Place::*label) {
    std::map<std::string_view, int> numbers;
    for (const Place& place : places.rows())
        numbers[place.*label] = 0;
    int next = 0;
    for (auto& [name, number] : numbers)
        number = name.empty() ? -1 : next++;
    std::vector<int> list;
    for (const Place& place : places.rows())
        list.push_back(numbers[place.*label]);
    return list;
}

/// The mean distance to the ring of places around one, which in a plane are about eight with itself.
double spacingAt(const NeighbourIndex& places, AncientPoint point) {
    constexpr std::size_t counted = 8;
    std::vector<double> km;
    for (const Neighbour& n : places.nearest(point, counted))
        km.push_back(n.km);
    return resolutionKm + mean(km);
}

} // namespace

std::vector<Context> contextsOf(const OrderedPlaces& places) {
    const std::vector<int> provinces = numbered(places, &Place::province);
    const std::vector<int> types = numbered(places, &Place::type);
    std::vector<Pair> points;
    for (const Place& place : places.rows())
        points.push_back(plain(place.preferred()));
    const NeighbourIndex index(points);
    std::vector<Context> contexts;
    for (std::size_t i = 0; i < places.size(); ++i)
        contexts.push_back({-1, provinces[i], types[i], spacingAt(index, places[i].preferred())});
    int rank = 0;
    for (const std::size_t i : textOrder(places))
        contexts[i].order = rank++;
    return contexts;
}

} // namespace ptolemy
