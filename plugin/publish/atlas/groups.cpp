#include "plugin/publish/atlas/groups.h"

#include "core/geo/sphere.h"
#include "plugin/qgis/input/base_map.h"
#include "plugin/qgis/input/land.h"
#include "plugin/records/search/nearness.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// The countries that hold a good share of a province's places, and those most of whose places are its own.
void addCountries(std::vector<SearchEntry>& provinces, const Atlas& atlas) {
    const QStringList countries = countriesOf(pointsOf(atlas.places, &AtlasPlace::position));
    QHash<QString, QMap<QString, int>> shared;
    QHash<QString, int> totals;
    for (int i = 0; i < countries.size(); ++i)
        if (!countries[i].isEmpty()) {
            ++shared[atlas.places[i].shownProvince()][countries[i]];
            ++totals[countries[i]];
        }
    for (SearchEntry& province : provinces) {
        const QMap<QString, int>& own = shared[province.title];
        for (auto country = own.begin(); country != own.end(); ++country)
            if (const bool most = 2 * *country > totals[country.key()];
                most || 4 * *country > province.members.size())
                province.addNames({country.key()}, most ? 1 : 2);
    }
}

/// The names of the river that its points are identified with, and of the modern rivers that they lie on.
void addModernNames(SearchEntry& river, const std::vector<const AtlasPlace*>& points,
                    const std::vector<ModernFeature>& modern) {
    static const QRegularExpression suffix(R"( \(river\)| (fl\.|flumen|river)$|^river )",
                                           QRegularExpression::CaseInsensitiveOption);
    constexpr double onTheLine = 10 / kmPerDegree;
    constexpr double likeName = 0.7;
    QStringList names{river.title};
    QMap<QString, std::size_t> counts;
    QgsMultiPointXY all;
    for (const AtlasPlace* place : points) {
        all << QgsPointXY(place->position().lon, place->position().lat);
        if (place->feature != river.title || place->kind == PlaceKind::Confluence)
            continue;
        if (place->site && place->grade < Grade::Perhaps)
            names << (place->site->site.name.split('/') + place->site->site.names)
                         .replaceInStrings(suffix, QString());
        const QgsGeometry at = QgsGeometry::fromPointXY(all.last());
        for (const ModernFeature& own : modern)
            if (own.geometry.boundingBoxIntersects(at.boundingBox().buffered(onTheLine)) &&
                own.geometry.distance(at) < onTheLine)
                ++counts[own.name];
    }
    names.removeDuplicates();
    const QgsRectangle around = QgsGeometry::fromMultiPointXY(all).boundingBox().buffered(onTheLine);
    for (const ModernFeature& own : modern)
        if (const std::size_t count = counts.value(own.name);
            !own.name.isEmpty() && own.geometry.boundingBoxIntersects(around) &&
            ((count >= 2 && 4 * count >= points.size()) || likenessOf(names, {own.name}) >= likeName))
            river.modernRivers << own.name;
    river.addNames(names + river.modernRivers, 1);
}

} // namespace

std::vector<SearchEntry> groupsOf(const Atlas& atlas, const std::vector<AtlasFeature>& features) {
    std::vector<SearchEntry> groups = searchEntriesBy("province", atlas.places, &LocatedPlace::shownProvince);
    addCountries(groups, atlas);
    const std::vector<ModernFeature> rivers = modernRivers();
    for (auto main = features.begin(), arm = main; main != features.end(); main = arm) {
        std::vector<const AtlasPlace*> points;
        QStringList ids;
        for (; arm != features.end() && (arm == main || !arm->main); ++arm)
            for (const std::size_t i : arm->places)
                if (!ids.contains(atlas.places[i].id))
                    ids << points.emplace_back(&atlas.places[i])->id;
        SearchEntry& entry = groups.emplace_back(
            searchEntryOf(kindName(main->kind), main->name, points.front()->shownProvince(), ids));
        entry.key += ' ' + ids.first();
        if (main->kind == PlaceKind::River)
            addModernNames(entry, points, rivers);
    }
    return groups;
}

} // namespace ptolemy::plugin
