#include "core/prediction/context.h"

#include "core/geo/sphere.h"

#include <map>
#include <numeric>

namespace ptolemy {
namespace {

/// The mean logarithm of the distance between places that are `stride` apart in the order.
double meanStep(const std::vector<Vector3>& points, const std::vector<std::size_t>& order,
                std::size_t stride) {
    double total = 0;
    for (std::size_t i = 0; i < order.size(); ++i)
        total += std::log(10 + chordKm(points[order[i]], points[order[(i + stride) % order.size()]]));
    return total / static_cast<double>(order.size());
}

std::vector<std::size_t> textOrder(const Catalogue& places) {
    constexpr double clearlyShorter = 0.4;
    std::vector<Vector3> points;
    for (const Place& place : places)
        points.push_back(unitVector(plain(place.preferred())));
    std::vector<std::size_t> rows(places.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::vector<std::size_t> ids = orderById(places);
    const double atRandom = meanStep(points, ids, places.size() / 3 + 1);
    const double byId = meanStep(points, ids, 1);
    const double byRow = meanStep(points, rows, 1);
    if (std::min(byId, byRow) > atRandom - clearlyShorter)
        return {};
    return byRow < byId - 0.05 ? rows : ids;
}

std::vector<int> numbered(const Catalogue& places, std::string Place::*label) {
    std::map<std::string_view, int> numbers;
    for (const Place& place : places)
        numbers[place.*label] = 0;
    int next = 0;
    for (auto& [name, number] : numbers)
        number = name.empty() ? -1 : next++;
    std::vector<int> list;
    for (const Place& place : places)
        list.push_back(numbers[place.*label]);
    return list;
}

} // namespace

std::vector<Context> contextsOf(const Catalogue& places) {
    const std::vector<int> provinces = numbered(places, &Place::province);
    const std::vector<int> types = numbered(places, &Place::type);
    std::vector<Context> contexts;
    for (std::size_t i = 0; i < places.size(); ++i)
        contexts.push_back({-1, provinces[i], types[i]});
    int rank = 0;
    for (const std::size_t i : textOrder(places))
        contexts[i].order = rank++;
    return contexts;
}

} // namespace ptolemy
