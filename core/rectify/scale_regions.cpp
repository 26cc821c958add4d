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
    std::vector<std::size_t> controls;
    /// How many neighbours its places have in each other cluster.
    std::map<std::size_t, double> ties;
};

double widthKm(const Cluster& a, const Cluster& b) {
    Bounds both{a.low, a.high};
    both.cover(b.low);
    both.cover(b.high);
    return lengthOf(inKm(both.size(), kmPerDegreeAt(both.middle().lat)));
}

std::vector<Cluster> startingClusters(const OrderedPlaces& places, const Problem& all) {
    std::map<std::tuple<std::string_view, double, double>, std::size_t> numbers;
    std::vector<Cluster> clusters;
    std::vector<Pair> points;
    std::vector<std::size_t> owners;
    const auto provinceOf = [&](const Control& control) -> std::string_view {
        return places[control.place].province;
    };
    const bool oneProvince =
        std::all_of(all.controls.begin(), all.controls.end(), [&](const Control& control) {
            return provinceOf(control) == provinceOf(all.controls.front());
        });
    for (const Control& control : all.controls) {
        const Pair at = points.emplace_back(plain(control.options.front().ancient));
        const Pair cell = oneProvince || provinceOf(control).empty()
                              ? Pair{std::floor(at.lon / cellDegrees), std::floor(at.lat / cellDegrees)}
                              : Pair();
        owners.push_back(numbers.emplace(std::tuple(provinceOf(control), cell.lon, cell.lat), clusters.size())
                             .first->second);
        clusters.resize(numbers.size());
        clusters[owners.back()].controls.push_back(points.size() - 1);
    }
    // The middle four fifths, so that a miscopied place does not widen its province.
    for (Cluster& cluster : clusters)
        for (const Axis axis : axes) {
            std::vector<double> values;
            for (const std::size_t c : cluster.controls)
                values.push_back(points[c][axis]);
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
    clusters[a].controls.insert(clusters[a].controls.end(), gone.controls.begin(), gone.controls.end());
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
                        tie / std::sqrt(clusters[a].controls.size() * clusters[b].controls.size());
                    strength > std::get<0>(best) && widthKm(clusters[a], clusters[b]) <= widestKm)
                    best = {strength, a, b};
        if (std::get<0>(best) == 0)
            return;
        join(clusters, std::get<1>(best), std::get<2>(best));
    }
}

/// Gives each small cluster to the nearest large one.
std::vector<Cluster> withoutSmall(const std::vector<Cluster>& clusters) {
    std::vector<Cluster> large;
    std::copy_if(clusters.begin(), clusters.end(), std::back_inserter(large),
                 [](const Cluster& c) { return c.controls.size() >= fewestPlaces; });
    for (const Cluster& small : clusters)
        if (!large.empty() && !small.controls.empty() && small.controls.size() < fewestPlaces) {
            Cluster& nearest =
                *std::min_element(large.begin(), large.end(), [&](const Cluster& a, const Cluster& b) {
                    return arcDegrees(a.middle(), small.middle()) < arcDegrees(b.middle(), small.middle());
                });
            nearest.controls.insert(nearest.controls.end(), small.controls.begin(), small.controls.end());
        }
    return large;
}

/// Cochran's test of homogeneity, on both axes together.
bool scalesDiffer(const std::vector<Cluster>& regions, const Problem& all) {
    Pair weights;
    Pair sums;
    Pair squares;
    for (const Cluster& region : regions) {
        std::vector<Link> links;
        for (const std::size_t c : region.controls)
            links.push_back(all.option({c, 0}));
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
    return sum(squares - sums * sums / weights) >
           chiSquaredCritical(2.0 * static_cast<double>(regions.size() - 1), level);
}

/// Its largest province, or else its middle.
std::string nameOf(const Cluster& region, const OrderedPlaces& places, const Problem& all, bool byProvince) {
    std::map<std::string, int> counts;
    for (const std::size_t c : region.controls)
        ++counts[places[all.controls[c].place].province];
    const std::string province =
        std::max_element(counts.begin(), counts.end(), [](const auto& a, const auto& b) {
            return a.second < b.second;
        })->first;
    return byProvince && !province.empty()
               ? province + (counts.size() > 1 ? " …" : "")
               : concat(fixed(region.middle().lon, 1), "°, ", fixed(region.middle().lat, 1), "°");
}

} // namespace

std::vector<std::string> findScaleRegions(const OrderedPlaces& places, const Problem& all) {
    std::vector<std::string> names(all.controls.size());
    if (all.controls.size() < 2 * fewestPlaces)
        return names;
    std::vector<Cluster> clusters = startingClusters(places, all);
    joinNeighbours(clusters);
    const std::vector<Cluster> regions = withoutSmall(clusters);
    const bool worldwide = std::any_of(regions.begin(), regions.end(), [&](const Cluster& a) {
        return std::any_of(regions.begin(), regions.end(),
                           [&](const Cluster& b) { return widthKm(a, b) > worldwideKm; });
    });
    if (regions.size() < 2 || !(worldwide || scalesDiffer(regions, all)))
        return names;
    const bool byProvince = nameOf(regions[0], places, all, true) != nameOf(regions[1], places, all, true);
    for (const Cluster& region : regions) {
        const std::string name = nameOf(region, places, all, byProvince);
        for (const std::size_t c : region.controls)
            names[c] = name;
    }
    return names;
}

} // namespace ptolemy
