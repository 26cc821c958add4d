#include "plugin/publish/atlas/features.h"

#include "core/base/lists.h"
#include "core/geo/sphere.h"
#include "plugin/qgis/input/base_map.h"
#include "plugin/records/search/nearness.h"

#include <set>

namespace ptolemy::plugin {
namespace {

using Points = std::vector<std::size_t>;

bool isOfARiver(const AtlasPlace& place) {
    static const std::set<PlaceKind> kinds = {PlaceKind::Mouth,      PlaceKind::Source, PlaceKind::Bend,
                                              PlaceKind::Confluence, PlaceKind::Branch, PlaceKind::River};
    return kinds.contains(place.kind) && !place.stray;
}

class RiverJoiner {
public:
    explicit RiverJoiner(const Atlas& atlas) : places_(atlas.places) {
        for (const AtlasPlace& place : places_)
            kinds_.push_back(place.kind);
        for (const Outline& coast : atlas.coasts)
            for (const std::size_t i : coast)
                kinds_[i] = kinds_[i] == PlaceKind::River ? PlaceKind::Mouth : kinds_[i];
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (isOfARiver(places_[i]))
                (places_[i].feature.isEmpty() ? unnamed_ : named_[places_[i].feature]).push_back(i);
        // The text repeats a named river's point as a boundary, without the name.
        std::erase_if(unnamed_, [&](std::size_t i) {
            return std::ranges::any_of(named_, [&](const auto& river) {
                return std::ranges::any_of(river.second, [&](std::size_t other) {
                    return kinds_[other] == kinds_[i] && km(i, other) < 15;
                });
            });
        });
        // A confluence is a point of both rivers.
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (const QString& other = places_[i].joins;
                named_.contains(other) && other != places_[i].feature)
                named_[other].push_back(i);
    }

    std::vector<AtlasFeature> join() {
        // Natural Earth's rank of the Rhine or the Tigris.
        constexpr int greatRank = 4;
        constexpr double likeName = 0.7;
        std::map<QString, QVector<QgsGeometry>> great;
        for (const ModernFeature& river : modernRivers())
            if (river.rank <= greatRank)
                for (const auto& [name, points] : named_)
                    if (likenessOf({name}, {river.name}) >= likeName)
                        great[name] << river.geometry;
        for (auto& [name, points] : named_) {
            if (great.contains(name))
                addLines(name, takeGreatRiver(points, great[name]));
            for (const Points& river : namesakesAmong(points))
                addLines(name, river);
        }
        return features_;
    }

private:
    double km(std::size_t a, std::size_t b) const {
        return arcDegrees(places_[a].used, places_[b].used) * kmPerDegree;
    }

    /// Takes out those of the points that lie on the modern river, their fellows in the same provinces, and
    /// the unnamed points on it.
    Points takeGreatRiver(Points& points, const QVector<QgsGeometry>& lines) {
        // A delta is wide, and a prediction may be far off.
        const auto liesOn = [&](std::size_t i, double leastKm) {
            const Pair at = places_[i].at(MapFrame::Modern);
            const double reachKm = places_[i].match() != nullptr
                                       ? leastKm
                                       : std::clamp(places_[i].ellipse.major, leastKm, leastKm + 150);
            return std::ranges::any_of(lines, [&](const QgsGeometry& line) {
                return line.distance(QgsGeometry::fromPointXY({at.lon, at.lat})) * kmPerDegree < reachKm;
            });
        };
        QSet<QString> provinces;
        for (const std::size_t i : points)
            if (liesOn(i, 250))
                provinces << places_[i].province;
        Points river;
        const auto take = [&](Points& from, const auto& condition) {
            std::ranges::copy_if(from, std::back_inserter(river), condition);
            std::erase_if(from, [&](std::size_t i) { return std::ranges::find(river, i) != river.end(); });
        };
        take(points, [&](std::size_t i) { return provinces.contains(places_[i].province); });
        const bool hasMouth =
            std::ranges::any_of(river, [&](std::size_t i) { return kinds_[i] == PlaceKind::Mouth; });
        if (!river.empty())
            take(unnamed_, [&](std::size_t i) {
                // A mere guess lies near some river by chance.
                constexpr double guessKm = 500;
                return (places_[i].match() != nullptr || places_[i].ellipse.major < guessKm) &&
                       (kinds_[i] == PlaceKind::Mouth ? !hasMouth && liesOn(i, 220)
                                                      : kinds_[i] != PlaceKind::Source && liesOn(i, 40));
            });
        return river;
    }

    /// Rivers of one name are told apart by their provinces, unless they meet at a border.
    std::vector<Points> namesakesAmong(const Points& points) const {
        constexpr double acrossABorderKm = 250;
        std::vector<Points> rivers;
        for (const std::size_t i : points) {
            const auto own = std::ranges::find_if(rivers, [&](const Points& river) {
                return std::ranges::any_of(river, [&](std::size_t other) {
                    return places_[other].province == places_[i].province || km(i, other) < acrossABorderKm;
                });
            });
            (own == rivers.end() ? rivers.emplace_back() : *own).push_back(i);
        }
        return rivers;
    }

    /// For each point, its neighbours on the river. That is the shortest tree in which mouths and sources are
    /// ends, but bends that the text counts keep their order.
    std::vector<Points> treeOf(const Points& river) const {
        const auto kindOf = [&](std::size_t k) { return kinds_[river[k]]; };
        const auto isEnd = [&](std::size_t k) {
            return kindOf(k) == PlaceKind::Mouth || kindOf(k) == PlaceKind::Source;
        };
        Points all = indexRun(river.size());
        const bool inOrder = kindOf(0) == PlaceKind::Mouth && kindOf(river.size() - 1) == PlaceKind::Source &&
                             std::all_of(all.begin() + 1, all.end() - 1,
                                         [&](std::size_t k) { return kindOf(k) == PlaceKind::Bend; });
        std::vector<std::tuple<int, double, std::size_t, std::size_t>> edges;
        for (std::size_t a = 0; a < river.size(); ++a)
            for (std::size_t b = a + 1; b < river.size(); ++b)
                if (inOrder ? b == a + 1 : !isEnd(a) || kindOf(a) != kindOf(b))
                    edges.emplace_back((isEnd(a) ? 1 : 0) + (isEnd(b) ? 1 : 0), km(river[a], river[b]), a, b);
        std::sort(edges.begin(), edges.end());
        // Without a fork to part at, a source leads to only one of its mouths.
        std::vector<Points> neighbours(river.size());
        for (const auto& [ends, length, a, b] : edges)
            if (const std::size_t first = all[a], second = all[b];
                first != second && (ends < 2 || neighbours[a].size() + neighbours[b].size() == 0 ||
                                    kindOf(neighbours[a].empty() ? a : b) == PlaceKind::Source)) {
                std::ranges::replace(all, second, first);
                neighbours[a].push_back(b);
                neighbours[b].push_back(a);
            }
        return neighbours;
    }

    void addLines(const QString& name, const Points& points) {
        constexpr std::size_t mostPoints = 200;
        Points river;
        for (const std::size_t i : points)
            if (river.size() < mostPoints &&
                std::ranges::none_of(river, [&](std::size_t other) { return km(i, other) < 1; }))
                river.push_back(i);
        if (river.size() < 2)
            return;
        const std::vector<Points> neighbours = treeOf(river);
        // The lines run from the ends of the tree to its outlet: a mouth, or else a confluence, or else the
        // point that is farthest from a source.
        const auto outletRank = [&](std::size_t k) {
            const PlaceKind kind = kinds_[river[k]];
            const auto source =
                std::ranges::find_if(river, [&](std::size_t i) { return kinds_[i] == PlaceKind::Source; });
            return std::pair(kind == PlaceKind::Mouth    ? 2
                             : kind == PlaceKind::Source ? -1
                             : neighbours[k].size() == 1 ? 1
                                                         : 0,
                             source == river.end() ? 0 : km(*source, river[k]));
        };
        std::size_t outlet = 0;
        for (std::size_t k = 0; k < river.size(); ++k)
            outlet =
                neighbours[outlet].empty() || (!neighbours[k].empty() && outletRank(k) > outletRank(outlet))
                    ? k
                    : outlet;
        Points order{outlet};
        Points below(river.size(), outlet);
        std::vector<double> upstreamKm(river.size());
        for (std::size_t next = 0; next < order.size(); ++next)
            for (const std::size_t k : neighbours[order[next]])
                if (const std::size_t from = order[next]; k != below[from]) {
                    below[k] = from;
                    upstreamKm[k] = upstreamKm[from] + km(river[from], river[k]);
                    order.push_back(k);
                }
        std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return upstreamKm[k]; });
        std::vector<bool> drawn(river.size());
        drawn[outlet] = true;
        for (const std::size_t end : order) {
            AtlasFeature arm{PlaceKind::River, name, {river[end]}, end == order.front()};
            for (std::size_t k = end; !drawn[k]; k = below[k]) {
                drawn[k] = true;
                arm.places.push_back(river[below[k]]);
            }
            if (kinds_[river[end]] == PlaceKind::Mouth)
                std::ranges::reverse(arm.places);
            if (arm.places.size() > 1)
                features_.push_back(arm);
        }
    }

    const std::vector<AtlasPlace>& places_;
    /// A river that is only named on a coast has its mouth there.
    std::vector<PlaceKind> kinds_;
    std::map<QString, Points> named_;
    Points unnamed_;
    std::vector<AtlasFeature> features_;
};

} // namespace

std::vector<AtlasFeature> findFeatures(const Atlas& atlas) {
    std::vector<AtlasFeature> features = RiverJoiner(atlas).join();
    const auto isOfARange = [&](std::size_t i) {
        const AtlasPlace& place = atlas.places[i];
        return (place.kind == PlaceKind::Range || place.kind == PlaceKind::Mountain) &&
               !place.feature.isEmpty() && !place.stray;
    };
    for (std::size_t i = 1; i < atlas.places.size(); ++i)
        if (const AtlasPlace& place = atlas.places[i], &last = atlas.places[i - 1];
            isOfARange(i) && isOfARange(i - 1) && place.feature == last.feature &&
            place.province == last.province && place.used != last.used) {
            if (features.empty() || features.back().kind != PlaceKind::Range ||
                features.back().places.back() != i - 1)
                features.push_back({PlaceKind::Range, place.feature, {i - 1}});
            features.back().places.push_back(i);
        }
    return features;
}

} // namespace ptolemy::plugin
