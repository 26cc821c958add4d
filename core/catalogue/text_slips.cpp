#include "core/catalogue/text_slips.h"

#include "core/base/statistics.h"
#include "core/catalogue/conjectures.h"
#include "core/catalogue/text_order.h"
#include "core/geo/neighbours.h"
#include "core/geo/sphere.h"

#include <algorithm>
#include <set>

namespace ptolemy {
namespace {

// In Ptolemy's degrees.
constexpr double farFromPassage = 8;
/// However close a list keeps, so short a leap may be meant.
constexpr double shortLeap = 3;
/// Lists of islands and of the far south take long steps.
constexpr double looseList = 5;
constexpr double southernStep = 10;
constexpr std::size_t rowsAround = 3;

/// The points of the rows around a place that are in its list.
std::vector<AncientPoint> pointsAround(const OrderedPlaces& places, const std::vector<std::size_t>& text,
                                       std::size_t rank) {
    std::vector<AncientPoint> points;
    const Place& place = places[text[rank]];
    for (std::size_t r = rank - std::min(rank, rowsAround); r < std::min(text.size(), rank + rowsAround + 1);
         ++r)
        if (const Place& other = places[text[r]];
            r != rank && other.province == place.province && other.type == place.type)
            points.push_back(other.preferred());
    return points;
}

double degreesToNearest(const std::vector<AncientPoint>& points, AncientPoint from) {
    double least = INFINITY;
    for (const AncientPoint point : points)
        least = std::min(least, arcDegrees(point, from));
    return least;
}

/// Whoever misreads the sign for zero does so every time, so most of a list may have that slip.
std::optional<remark::Miscopied> zeroAsSeventy(const std::vector<AncientPoint>& around, AncientPoint given) {
    if (std::floor(given.lon) == 70 || std::floor(given.lat) == 70)
        for (const remark::Miscopied& slip : likelySlipsOf(given))
            if (slip.error == ScribalError::ZeroAsSeventy &&
                degreesToNearest(around, slip.emendedText) <= looseList)
                return slip;
    return std::nullopt;
}

remark::Miscopied lostSouth(AncientPoint given) {
    return {{},    ScribalError::LostSouth, Axis::Lat, false, false, given.lat, -given.lat,
            given, {given.lon, -given.lat}};
}

/// A whole passage may have lost its sign for south. Its places then lie amid a province of another part of
/// the text, while their mirror images go on where the text has just been south of the equator.
void findLostSouth(const OrderedPlaces& places, const std::vector<std::size_t>& text,
                   std::map<std::size_t, remark::Miscopied>& slips) {
    constexpr std::size_t mostRowsBack = 100;
    constexpr std::size_t companions = 5;
    // With more of its own province around it, itself included, a place is at home.
    constexpr int mostFellows = 3;
    std::optional<NeighbourIndex> index;
    std::vector<std::size_t> southern;
    std::set<std::string_view> spoilt;
    for (std::size_t rank = 0; rank < text.size(); ++rank) {
        const Place& place = places[text[rank]];
        const AncientPoint given = place.preferred();
        const AncientPoint mirrored{given.lon, -given.lat};
        if (given.lat < 0)
            southern.push_back(rank);
        std::erase_if(southern, [&](std::size_t r) { return rank - r > mostRowsBack; });
        if (2 * given.lat < farFromPassage || place.province.empty() ||
            std::none_of(southern.begin(), southern.end(), [&](std::size_t r) {
                return arcDegrees(places[text[r]].preferred(), mirrored) <= southernStep;
            }))
            continue;
        const auto fellows = std::count_if(text.begin(), text.end(), [&](std::size_t i) {
            return places[i].province == place.province &&
                   arcDegrees(places[i].preferred(), given) <= farFromPassage;
        });
        if (fellows > mostFellows)
            continue;
        if (!index)
            index.emplace(pointsOf(text, [&](std::size_t i) { return places[i].preferred(); }));
        const auto isForeign = [&](const Neighbour& other) {
            const std::size_t rowsApart = std::max(other.index, rank) - std::min(other.index, rank);
            return places[text[other.index]].province != place.province && rowsApart > mostRowsBack &&
                   other.km <= looseList * kmPerDegree;
        };
        if (const std::vector<Neighbour> near = index->around(rank, companions);
            std::ranges::count_if(near, isForeign) + 1 >= std::ssize(near)) {
            slips[text[rank]] = lostSouth(given);
            spoilt.insert(place.province);
        }
    }
    // An edition that has lost the sign in a province, and has it nowhere there, has lost it throughout.
    for (const std::size_t i : text)
        if (places[i].preferred().lat < 0)
            spoilt.erase(places[i].province);
    for (const std::size_t i : text)
        if (spoilt.contains(places[i].province))
            slips[i] = lostSouth(places[i].preferred());
}

} // namespace

bool leapsOutOfList(const OrderedPlaces& places, const std::vector<std::size_t>& text, std::size_t rank) {
    // Where two editions agree, no town in the middle of a list leaps by five steps.
    constexpr double mostSteps = 6;
    const Place& place = places[text[rank]];
    const AncientPoint given = place.preferred();
    const std::vector<AncientPoint> around = pointsAround(places, text, rank);
    const double leap = degreesToNearest(around, given);
    // Without types, the end of one list looks like a leap to the next.
    if (around.size() + 1 < 2 * rowsAround ||
        leap < (place.mayLieAfar() || place.type.empty() ? farFromPassage : shortLeap))
        return false;
    std::vector<double> steps;
    for (std::size_t k = 1; k < around.size(); ++k)
        steps.push_back(arcDegrees(around[k - 1], around[k]));
    const double step = median(steps);
    const bool comesBack =
        3 * arcDegrees(places[text[rank - 1]].preferred(), places[text[rank + 1]].preferred()) < leap;
    const bool sparesOneAxis = std::ranges::any_of(around, [&](AncientPoint point) {
        return std::min(arcDegrees(point, AncientPoint{given.lon, point.lat}),
                        std::abs(given.lat - point.lat)) <= 2 * step;
    });
    return leap > mostSteps * step && comesBack && sparesOneAxis;
}

std::map<std::size_t, remark::Miscopied> findTextSlips(const OrderedPlaces& places) {
    const std::vector<std::size_t> text = textOrder(places);
    std::map<std::size_t, remark::Miscopied> slips;
    for (std::size_t rank = 0; rank < text.size(); ++rank)
        if (const auto slip = zeroAsSeventy(pointsAround(places, text, rank), places[text[rank]].preferred()))
            slips[text[rank]] = *slip;
    findLostSouth(places, text, slips);
    return slips;
}

} // namespace ptolemy
