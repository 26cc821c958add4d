#include "core/prediction/context.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/catalogue/text_order.h"
#include "core/geo/neighbours.h"

#include <map>

namespace ptolemy {
namespace {

std::vector<int> numbered(const OrderedPlaces& places, std::string Place::*label) {
    std::map<std::string_view, int> numbers;
    for (const Place& place : places.rows())
        numbers[place.*label] = 0;
    int next = 0;
    for (auto& [name, number] : numbers)
        number = name.empty() ? -1 : next++;
    return eachOf(places.rows(), [&](const Place& place) { return numbers[place.*label]; });
}

/// The mean distance to the ring of places around one, which in a plane are about eight with itself.
double spacingAt(const NeighbourIndex& places, AncientPoint point) {
    constexpr std::size_t counted = 8;
    return finestStepKm + mean(eachOf(places.nearest(point, counted), &Neighbour::km));
}

} // namespace

std::vector<Context> contextsOf(const OrderedPlaces& places) {
    const std::vector<int> provinces = numbered(places, &Place::province);
    const std::vector<int> types = numbered(places, &Place::type);
    const NeighbourIndex index(pointsOf(places.rows(), &Place::preferred));
    std::vector<Context> contexts;
    for (std::size_t i = 0; i < places.size(); ++i)
        contexts.push_back({-1, provinces[i], types[i], spacingAt(index, places[i].preferred())});
    int rank = 0;
    for (const std::size_t i : textOrder(places))
        contexts[i].order = rank++;
    return contexts;
}

} // namespace ptolemy
