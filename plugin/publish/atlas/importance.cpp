#include "core/geo/neighbours.h"
#include "plugin/publish/atlas/atlas.h"
#include "plugin/qgis/input/base_map.h"

#include <QRegularExpression>

namespace ptolemy::plugin {

void Atlas::rankPlaces() {
    static const QRegularExpression capital("m[eē]tropol|basileion|\\bastu\\b|\\burbs\\b",
                                            QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression colony("[ck]ol[oō]nia", QRegularExpression::CaseInsensitiveOption);
    // Natural Earth's ranks of a capital or a city of millions, and of a provincial centre.
    constexpr int greatCity = 3;
    constexpr int city = 6;
    constexpr double sameTownKm = 8;
    static const std::vector<std::pair<Pair, int>> cities = [] {
        std::vector<std::pair<Pair, int>> found;
        for (const ModernFeature& town : modernTowns())
            if (const QgsPointXY at = town.geometry.asPoint(); town.rank <= city)
                found.emplace_back(Pair{at.x(), at.y()}, town.rank);
        return found;
    }();
    const NeighbourIndex index(pointsOf(cities, &std::pair<Pair, int>::first));
    for (AtlasPlace& place : places) {
        const bool town = place.kind == PlaceKind::Town || place.kind == PlaceKind::Harbour;
        int score = capital.match(place.name()).hasMatch()  ? 2
                    : colony.match(place.name()).hasMatch() ? 1
                                                            : 0;
        if (place.match() != nullptr) {
            const auto names = place.match()->site.names.size();
            score += 1 + (!town ? 0 : names >= 10 ? 2 : names >= 5 ? 1 : 0);
            for (const Neighbour& near : index.nearest(place.match()->site.position, town ? 1 : 0))
                score += near.km > sameTownKm ? 0 : cities[near.index].second <= greatCity ? 2 : 1;
        }
        place.importance = place.kind == PlaceKind::Boundary ? 0 : score;
    }
}

} // namespace ptolemy::plugin
