#include "core/catalogue/place.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/base/lists.h"
#include "core/geo/sphere.h"

#include <algorithm>
#include <functional>
#include <unordered_set>

namespace ptolemy {
namespace {

// In arc minutes. Weights and scales beyond these would overflow the normal equations.
constexpr double smallestSigma = 1e-6;
constexpr double largestSigma = 180 * 60;
constexpr double smallestScale = 0.01;
constexpr double largestScale = 100;

bool onGlobe(Pair point) {
    return std::abs(point.lon) <= 360 && std::abs(point.lat) <= 90;
}

bool usable(const std::optional<ArcMinutes>& sigma) {
    return !sigma || (sigma->value >= smallestSigma && sigma->value <= largestSigma);
}

void refuse(const Catalogue& places, const std::string& cause, const std::function<bool(const Place&)>& bad) {
    std::vector<std::string> ids;
    for (const Place& place : places)
        if (bad(place))
            ids.push_back(place.id);
    if (!ids.empty())
        throw Error(concat(cause, ". Ids: ", listOf(ids), "."));
}

} // namespace

void validate(const Catalogue& places) {
    std::unordered_set<std::string_view> seen;
    refuse(places, "Two places share an id", [&](const Place& p) { return !seen.insert(p.id).second; });
    refuse(places, "A place has no reading", [](const Place& p) { return p.readings.empty(); });
    refuse(places,
           concat("A place has more than ", mostReadings, " readings; is the id column the right one?"),
           [](const Place& p) { return p.readings.size() > mostReadings; });
    refuse(places,
           concat("A place has more than ", mostCandidates, " candidates; is the id column the right one?"),
           [](const Place& p) { return p.candidates.size() > mostCandidates; });
    refuse(places, "An ancient latitude lies beyond 90° or a longitude beyond 360°", [](const Place& p) {
        return std::ranges::any_of(p.readings, [](const Reading& r) { return !onGlobe(plain(r.position)); });
    });
    refuse(places, "A site's box lies off the globe, or its corners are exchanged", [](const Place& p) {
        return p.box && !(onGlobe(plain(p.box->southWest)) && onGlobe(plain(p.box->northEast)) &&
                          p.box->southWest.lon <= p.box->northEast.lon &&
                          p.box->southWest.lat <= p.box->northEast.lat);
    });
    refuse(places, "A modern latitude lies beyond 90° or a longitude beyond 360°", [](const Place& p) {
        return std::ranges::any_of(p.candidates,
                                   [](const Candidate& c) { return !onGlobe(plain(c.position)); });
    });
    refuse(places, "A sigma must be greater than zero and at most 180°", [](const Place& p) {
        return std::ranges::any_of(
            p.readings, [](const Reading& r) { return !usable(r.sigma.lon) || !usable(r.sigma.lat); });
    });
}

void validateCombinations(std::span<const Place> places) {
    std::size_t total = 0;
    for (const Place& place : places)
        if (!place.candidates.empty() &&
            (total += place.candidates.size() * combineReadings(place).size()) > mostCombinations)
            throw Error(concat("Readings and candidates make more than the limit of ", mostCombinations,
                               " combinations, reached at the id ", place.id, "."));
}

void validateScales(const OptionalPair& scales) {
    for (const Axis axis : axes)
        if (scales[axis] && !(*scales[axis] >= smallestScale && *scales[axis] <= largestScale))
            throw Error(concat("The scale of ", axisName(axis),
                               " must be greater than zero, from 0.01 to 100, but is ", *scales[axis], "."));
}

void validateSigmas(const OptionalSigmas& sigmas) {
    for (const Axis axis : axes)
        if (!usable(sigmas[axis]))
            throw Error(concat("The sigma of ", axisName(axis),
                               " must be greater than zero and at most 180°, but is ", sigmas[axis]->value,
                               "′."));
}

std::vector<Reading> combineReadings(const Place& place) {
    if (place.readings.size() == 1)
        return place.readings;
    using Value = std::pair<double, std::optional<ArcMinutes>>;
    PerAxis<std::vector<Value>> values;
    for (const Axis axis : axes) {
        std::vector<Value>& list = values[axis];
        for (const Reading& reading : place.readings)
            if (list.empty() || reading.position[axis] != list.front().first)
                list.emplace_back(reading.position[axis], reading.sigma[axis]);
        std::sort(list.begin() + 1, list.end(), std::greater<>());
        list.erase(std::unique(list.begin(), list.end(),
                               [](const Value& a, const Value& b) { return a.first == b.first; }),
                   list.end());
    }
    std::vector<Reading> combined;
    for (const Value& lon : values.lon)
        for (const Value& lat : values.lat)
            combined.push_back({{lon.first, lat.first}, {lon.second, lat.second}});
    return combined;
}

std::vector<std::size_t> orderById(const Catalogue& places) {
    std::vector<std::size_t> order = indexRun(places.size());
    const auto less = [&](std::size_t a, std::size_t b) { return naturalLess(places[a].id, places[b].id); };
    if (!std::is_sorted(order.begin(), order.end(), less))
        std::stable_sort(order.begin(), order.end(), less);
    return order;
}

std::vector<std::size_t> orderOfCandidates(const Place& place) {
    std::vector<std::size_t> order = indexRun(place.candidates.size());
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        const Candidate& x = place.candidates[a];
        const Candidate& y = place.candidates[b];
        return std::tie(x.position, x.name, x.group) < std::tie(y.position, y.name, y.group);
    });
    return order;
}

Meridians Meridians::of(const Catalogue& places) {
    std::vector<Pair> modern;
    for (const Place& place : places)
        for (const Candidate& candidate : place.candidates)
            modern.push_back(plain(candidate.position));
    return {centralMeridian(pointsOf(places, &Place::preferred)), centralMeridian(modern)};
}

} // namespace ptolemy
