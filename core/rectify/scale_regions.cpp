#include "core/rectify/scale_regions.h"

#include "core/base/format.h"
#include "core/catalogue/scale_range.h"
#include "core/geo/neighbours.h"

#include <algorithm>
#include <map>
#include <utility>

namespace ptolemy {
namespace {

/// Several units, so that their shifts average out of the scales.
constexpr std::size_t fewestPlaces = 40;
/// Only some of a region's places will be identified, so it needs at least this share of the catalogue too.
constexpr double leastShareOfPlaces = 1.0 / 40;
/// Across Ptolemy's own map. Britain with Ireland is about this wide.
constexpr double widestKm = 2000;
/// Stands in for provinces where there are none.
constexpr double cellDegrees = 5;
constexpr std::size_t neighbourCount = 6;
constexpr double level = 0.001;
/// Over such a distance Ptolemy had different sources, and their scales are not taken to agree.
constexpr double worldwideKm = 6000;
/// A region's scale is taken to be no surer than this, so that a difference must also matter.
constexpr double leastScaleSd = 0.01;

struct Cluster : Bounds {
    /// Indices into the catalogue.
    std::vector<std::size_t> places;
    /// How many neighbours its places have in each other cluster.
    std::map<std::size_t, double> ties;
};

double widthKm(const Cluster& a, const Cluster& b) {
    Bounds both{a.low, a.high};
    both.cover(b.low);
    both.cover(b.high);
    return lengthOf(inKm(both.size(), kmPerDegreeAt(both.middle().lat)));
}

std::vector<Cluster> startingClusters(const OrderedPlaces& places) {
    std::map<std::tuple<std::string_view, double, double>, std::size_t> numbers;
    std::vector<Cluster> clusters;
    std::vector<Pair> points;
    std::vector<std::size_t> owners;
    const bool oneProvince = std::ranges::all_of(
        places.rows(), [&](const Place& place) { return place.province == places[0].province; });
    const auto pointOf = [&](std::size_t i) {
        return plain(places.meridians().unwrap(places[i].preferred()));
    };
    for (const std::size_t i : places.order()) {
        const std::string_view province = places[i].province;
        const Pair at = points.emplace_back(pointOf(i));
        const Pair cell = oneProvince || province.empty()
                              ? Pair{std::floor(at.lon / cellDegrees), std::floor(at.lat / cellDegrees)}
                              : Pair();
        owners.push_back(
            numbers.emplace(std::tuple(province, cell.lon, cell.lat), clusters.size()).first->second);
        clusters.resize(numbers.size());
        clusters[owners.back()].places.push_back(i);
    }
    // The middle four fifths, so that a miscopied place does not widen its province.
    for (Cluster& cluster : clusters)
        for (const Axis axis : axes) {
            std::vector<double> values;
            for (const std::size_t i : cluster.places)
                values.push_back(pointOf(i)[axis]);
            cluster.low[axis] = quantile(values, 0.1);
            cluster.high[axis] = quantile(values, 0.9);
        }
    const NeighbourIndex index(points);
    for (std::size_t c = 0; c < points.size(); ++c)
        for (const Neighbour& n : index.around(c, neighbourCount))
            if (owners[c] != owners[n.index]) {
                ++clusters[owners[c]].ties[owners[n.index]];
                ++clusters[owners[n.index]].ties[owners[c]];
            }
    return clusters;
}

void join(std::vector<Cluster>& clusters, std::size_t a, std::size_t b) {
    const Cluster gone = std::exchange(clusters[b], {});
    clusters[a].places.insert(clusters[a].places.end(), gone.places.begin(), gone.places.end());
    clusters[a].cover(gone.low);
    clusters[a].cover(gone.high);
    for (const auto& [other, tie] : gone.ties) {
        clusters[other].ties.erase(b);
        if (other != a)
            clusters[other].ties[a] = clusters[a].ties[other] += tie;
    }
}

/// Joins the most closely tied clusters first, as long as they stay narrow enough.
void joinNeighbours(std::vector<Cluster>& clusters) {
    for (;;) {
        std::tuple<double, std::size_t, std::size_t> best;
        for (std::size_t a = 0; a < clusters.size(); ++a)
            for (const auto& [b, tie] : clusters[a].ties)
                if (const double strength =
                        tie / std::sqrt(clusters[a].places.size() * clusters[b].places.size());
                    strength > std::get<0>(best) && widthKm(clusters[a], clusters[b]) <= widestKm)
                    best = {strength, a, b};
        if (std::get<0>(best) == 0)
            return;
        join(clusters, std::get<1>(best), std::get<2>(best));
    }
}

/// Gives each small cluster to the nearest large one.
std::vector<Cluster> withoutSmall(const std::vector<Cluster>& clusters, std::size_t fewest) {
    std::vector<Cluster> large = clusters;
    std::erase_if(large, [&](const Cluster& c) { return c.places.size() < fewest; });
    for (const Cluster& small : clusters)
        if (!large.empty() && !small.places.empty() && small.places.size() < fewest) {
            const auto away = [&](const Cluster& c) { return arcDegrees(c.middle(), small.middle()); };
            Cluster& nearest = *std::ranges::min_element(large, {}, away);
            nearest.places.insert(nearest.places.end(), small.places.begin(), small.places.end());
        }
    return large;
}

/// Cochran's test of homogeneity, on both axes together.
bool scalesDiffer(std::vector<std::vector<Link>> regions) {
    std::erase_if(regions, [](const std::vector<Link>& links) { return links.size() < fewestPlaces; });
    Pair weights;
    Pair sums;
    Pair squares;
    for (const std::vector<Link>& links : regions) {
        const ScaleRange range = scaleRangeOf(links).value_or(ScaleRange());
        for (const Axis axis : axes) {
            // A standard deviation from few districts is itself unsure, which widens it as Student's.
            const double weight =
                (range.freedom - 2.0) / range.freedom / (square(range.sd[axis]) + square(leastScaleSd));
            weights[axis] += weight;
            sums[axis] += weight * range.scales[axis];
            squares[axis] += weight * square(range.scales[axis]);
        }
    }
    return regions.size() > 1 && sum(squares - sums * sums / weights) >
                                     chiSquaredCritical(2.0 * static_cast<double>(regions.size() - 1), level);
}

/// Its largest province, or else its middle.
std::string nameOf(const Cluster& region, const OrderedPlaces& places, bool byProvince) {
    std::map<std::string, int> counts;
    for (const std::size_t i : region.places)
        ++counts[places[i].province];
    const std::string province =
        std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
    return byProvince && !province.empty()
               ? province + (counts.size() > 1 ? " …" : "")
               : concat(fixed(region.middle().lon, 1), "°, ", fixed(region.middle().lat, 1), "°");
}

} // namespace

Division::Division(const OrderedPlaces& places) {
    if (places.size() < 2 * fewestPlaces)
        return;
    std::vector<Cluster> clusters = startingClusters(places);
    joinNeighbours(clusters);
    const auto share = static_cast<std::size_t>(leastShareOfPlaces * static_cast<double>(places.size()));
    const std::vector<Cluster> regions = withoutSmall(clusters, std::max(fewestPlaces, share));
    worldwide = std::ranges::any_of(regions, [&](const Cluster& a) {
        return std::ranges::any_of(regions, [&](const Cluster& b) { return widthKm(a, b) > worldwideKm; });
    });
    if (regions.size() < 2)
        return;
    const bool byProvince = nameOf(regions[0], places, true) != nameOf(regions[1], places, true);
    partOf.resize(places.size());
    for (const Cluster& region : regions) {
        for (const std::size_t i : region.places)
            partOf[i] = names.size();
        names.push_back(nameOf(region, places, byProvince));
    }
}

bool Division::stands(const Problem& all) const {
    std::vector<std::vector<Link>> links(names.size());
    for (std::size_t c = 0; c < all.controls.size() && !names.empty(); ++c)
        links[partOf[all.controls[c].place]].push_back(all.option({c, 0}));
    return !names.empty() && (worldwide || scalesDiffer(links));
}

} // namespace ptolemy
