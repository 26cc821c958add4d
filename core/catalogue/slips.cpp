#include "core/catalogue/slips.h"

#include "core/base/statistics.h"
#include "core/catalogue/trend.h"
#include "core/text/format.h"

#include <algorithm>
#include <set>

namespace ptolemy {
namespace {

double area(Pair a, Pair b, Pair c) {
    return (b.lon - a.lon) * (c.lat - a.lat) - (b.lat - a.lat) * (c.lon - a.lon);
}

/// Exchanging the axes mirrors a map, which no rotation does: most triangles then run the other way round.
bool mirrored(const std::vector<Link>& links) {
    double agreeing = 0;
    double count = 0;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const std::vector<std::size_t> others = partnersOf(i, links.size(), 6);
        for (std::size_t k = 0; k + 1 < others.size(); ++k) {
            const Link& b = links[others[k]];
            const Link& c = links[others[k + 1]];
            const double product = area(plain(links[i].ancient), plain(b.ancient), plain(c.ancient)) *
                                   area(plain(links[i].modern), plain(b.modern), plain(c.modern));
            agreeing += product > 0 ? 1 : 0;
            count += product != 0 ? 1 : 0;
        }
    }
    return count >= 8 && agreeing < 0.3 * count;
}

/// Ptolemy counts longitude from the Blest islands, so his values exceed ours by 10° or more everywhere.
bool layersExchanged(const std::vector<Link>& links) {
    std::vector<double> excess;
    excess.reserve(links.size());
    for (const Link& link : links)
        excess.push_back(longitudeNear(link.ancient.lon - link.modern.lon, 0));
    return quantile(excess, 0.75) < -5;
}

template <class Point>
Point exchanged(Point point) {
    return {point.lat, point.lon};
}

/// For each point, whether it lies far outside the others and among them once its axes are exchanged.
/// Unlike a trend, this needs no likeness between the two maps.
std::vector<bool> strays(const std::vector<Pair>& points) {
    Pair centre;
    Pair tolerance;
    for (const Axis axis : axes) {
        std::vector<double> values;
        values.reserve(points.size());
        for (const Pair point : points)
            values.push_back(point[axis]);
        centre[axis] = median(values);
        tolerance[axis] = 3 * robustSigma(values, centre[axis]) + 1;
    }
    const auto distance = [&](Pair point) {
        return std::sqrt(sum((point - centre) * (point - centre) / (tolerance * tolerance)));
    };
    std::vector<bool> found;
    found.reserve(points.size());
    for (const Pair point : points)
        found.push_back(distance(point) > 3 && distance(exchanged(point)) < 1.2);
    return found;
}

} // namespace

std::vector<std::string> findSlips(const Catalogue& places) {
    const Meridians meridians = Meridians::of(places);
    std::vector<Link> links;
    std::vector<std::string> ids;
    const std::vector<std::size_t> order = orderById(places);
    for (const std::size_t index : order)
        for (const Candidate& candidate : places[index].candidates) {
            links.push_back(
                {meridians.unwrap(places[index].preferred()), meridians.unwrap(candidate.position)});
            ids.push_back(places[index].id);
        }
    if (links.size() < 4)
        return {};
    if (std::all_of(links.begin(), links.end(),
                    [](const Link& link) { return plain(link.ancient) == plain(link.modern); }))
        return {concat("The two layers hold the same coordinates, so one of them is the wrong layer. Ids: ",
                       listOf(ids), ".")};
    if (mirrored(links))
        return {
            concat("Latitude and longitude seem exchanged in one of the layers: the ancient map is a mirror "
                   "image of the modern one. Ids: ",
                   listOf(ids), ".")};
    if (layersExchanged(links))
        return {concat("The two layers seem exchanged: Ptolemy's longitudes are larger than modern ones, but "
                       "those of ANCIENT are smaller than those of MODERN. Ids: ",
                       listOf(ids), ".")};

    const Trend trend = trendOf(links, approximateScales(links));
    const Pair tolerance = 3 * trend.scatter + Pair{1, 1};
    const auto misfit = [&](const Link& link) {
        const Pair off = (link.offset(trend.scales) - trend.shift) / tolerance;
        return std::hypot(off.lon, off.lat);
    };
    std::vector<Pair> points;
    points.reserve(links.size());
    for (const Link& link : links)
        points.push_back(plain(link.modern));
    const std::vector<bool> modernStrays = strays(points);
    std::set<std::string> suspect;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const Link& link = links[i];
        const double mended = std::min(misfit({exchanged(link.ancient), link.modern}),
                                       misfit({link.ancient, exchanged(link.modern)}));
        if (modernStrays[i] || (misfit(link) > std::max(1.5, 4 * mended) && mended < 1.5))
            suspect.insert(ids[i]);
    }
    points.clear();
    for (const Place& place : places)
        points.push_back(plain(place.preferred()));
    const std::vector<bool> ancientStrays = strays(points);
    std::vector<std::string> suspects;
    for (const std::size_t i : order)
        if (ancientStrays[i] || suspect.contains(places[i].id))
            suspects.push_back(places[i].id);
    if (suspects.empty())
        return {};
    return {concat(
        "Latitude and longitude seem exchanged in single rows, which fit only the other way round. Ids: ",
        listOf(suspects), ".")};
}

} // namespace ptolemy
