#include "core/catalogue/input_checks.h"

#include "core/catalogue/axis_values.h"
#include "core/catalogue/trend.h"

#include <set>

namespace ptolemy {
namespace {

// These limits only decide on a warning. They were chosen so that Scotland, Britain and the whole catalogue
// draw none.
constexpr std::size_t fewestLinks = 4;
constexpr std::size_t partners = 6;
constexpr double fewestTriangles = 8;
/// A mirror image leaves fewer than this share of the triangles running the same way round.
constexpr double mirroredShare = 0.3;
/// The layers are exchanged if three quarters of the ancient longitudes fall short by this many degrees.
constexpr double exchangedShare = 0.75;
constexpr double exchangedDegrees = 5;
// In tolerances, each of three robust sigmas and a degree.
constexpr double farOutside = 3;
constexpr double wellInside = 1.2;
constexpr double offTheTrend = 1.5;
/// Exchanging a row's axes must make it fit this many times better.
constexpr double improvement = 4;

double area(Pair a, Pair b, Pair c) {
    return (b.lon - a.lon) * (c.lat - a.lat) - (b.lat - a.lat) * (c.lon - a.lon);
}

/// Exchanging the axes mirrors a map, which no rotation does: most triangles then run the other way round.
bool mirrored(const std::vector<Link>& links) {
    double agreeing = 0;
    double count = 0;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const std::vector<std::size_t> others = partnersOf(i, links.size(), partners);
        for (std::size_t k = 0; k + 1 < others.size(); ++k) {
            const Link& b = links[others[k]];
            const Link& c = links[others[k + 1]];
            const double product = area(plain(links[i].ancient), plain(b.ancient), plain(c.ancient)) *
                                   area(plain(links[i].modern), plain(b.modern), plain(c.modern));
            agreeing += product > 0 ? 1 : 0;
            count += product != 0 ? 1 : 0;
        }
    }
    return count >= fewestTriangles && agreeing < mirroredShare * count;
}

/// Ptolemy counts longitude from the Blest islands, so his values exceed ours by 10° or more everywhere. His
/// world ends at about 180°, so a modern layer that goes on beyond that is not his.
bool layersExchanged(const std::vector<Link>& links) {
    constexpr double westernEnd = -5;
    constexpr double easternEnd = 181;
    std::vector<double> excess;
    std::vector<double> supposedAncient;
    for (const Link& link : links) {
        excess.push_back(longitudeNear(link.ancient.lon - link.modern.lon, 0));
        supposedAncient.push_back(longitudeNear(link.modern.lon, 90));
    }
    return quantile(excess, exchangedShare) < -exchangedDegrees &&
           quantile(supposedAncient, 0.05) > westernEnd && quantile(supposedAncient, 0.95) < easternEnd;
}

template <class Point>
Point exchanged(Point point) {
    return {point.lat, point.lon};
}

/// For each point, whether it lies far outside the others and among them once its axes are exchanged.
/// Unlike a trend, this needs no likeness between the two maps.
std::vector<bool> strays(const std::vector<Pair>& points) {
    const Pair centre = medianByAxis(points);
    const Pair tolerance = 3 * robustSigmaByAxis(points, centre) + Pair{1, 1};
    const auto distance = [&](Pair point) {
        return std::sqrt(sum((point - centre) * (point - centre) / (tolerance * tolerance)));
    };
    return eachOf(points, [&](Pair point) {
        return distance(point) > farOutside && distance(exchanged(point)) < wellInside;
    });
}

} // namespace

std::optional<finding::SuspectInput> checkInput(const OrderedPlaces& places) {
    using Kind = finding::SuspectInput::Kind;
    std::vector<Link> links;
    std::vector<std::size_t> owners;
    for (const std::size_t index : places.identified())
        for (std::size_t c = 0; c < places[index].candidates.size(); ++c) {
            links.push_back(places.link(index, c));
            owners.push_back(index);
        }
    if (links.size() < fewestLinks)
        return {};
    if (std::ranges::all_of(links,
                            [](const Link& link) { return plain(link.ancient) == plain(link.modern); }))
        return {{Kind::SameLayer, places.ids(places.identified())}};
    if (mirrored(links))
        return {{Kind::AxesExchanged, places.ids(places.identified())}};
    if (layersExchanged(links))
        return {{Kind::LayersExchanged, places.ids(places.identified())}};

    const Trend trend = trendOf(links, approximateScales(links));
    const Pair tolerance = 3 * trend.scatter + Pair{1, 1};
    const auto misfit = [&](const Link& link) {
        const Pair off = (link.offset(trend.scales) - trend.shift) / tolerance;
        return std::hypot(off.lon, off.lat);
    };
    const std::vector<bool> modernStrays = strays(pointsOf(links, &Link::modern));
    std::set<std::size_t> suspect;
    for (std::size_t i = 0; i < links.size(); ++i) {
        const Link& link = links[i];
        const double mended = std::min(misfit({exchanged(link.ancient), link.modern}),
                                       misfit({link.ancient, exchanged(link.modern)}));
        // A site at the edge of the map is sound if the exchange would clearly spoil its fit.
        const bool spoiled = mended > std::max(offTheTrend, improvement * misfit(link));
        if ((modernStrays[i] && !spoiled) ||
            (misfit(link) > std::max(offTheTrend, improvement * mended) && mended < offTheTrend))
            suspect.insert(owners[i]);
    }
    const std::vector<bool> ancientStrays = strays(pointsOf(
        places.rows(), [&](const Place& own) { return places.meridians().unwrap(own.preferred()); }));
    for (std::size_t i = 0; i < places.size(); ++i)
        if (ancientStrays[i])
            suspect.insert(i);
    if (suspect.empty())
        return {};
    return {{Kind::AxesExchangedInRows, places.ids({suspect.begin(), suspect.end()})}};
}

} // namespace ptolemy
