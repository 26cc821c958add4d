#include "plugin/publish/atlas/web_page.h"

#include "core/text/angle.h"
#include "core/text/greek_numerals.h"
#include "plugin/publish/atlas/atlas_layers.h"
#include "plugin/publish/atlas/groups.h"
#include "plugin/publish/atlas/seas.h"
#include "plugin/publish/page_parts.h"
#include "plugin/qgis/input/base_map.h"
#include "plugin/qgis/layers/modern_layers.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/records/search/search_index.h"
#include "plugin/store/json_node.h"

namespace ptolemy::plugin {
namespace {

QJsonArray pointJson(Pair point, double steps = 1e4) {
    return {std::round(point.lon * steps) / steps, std::round(point.lat * steps) / steps};
}

QString numeralsOf(double degrees) {
    return qs(formatGreekNumeral(std::abs(degrees)));
}

QJsonObject candidateJson(const CandidateRecord& candidate) {
    const SiteRecord& site = candidate.site;
    QJsonObject object{{"name", site.shownName()}, {"link", webLink(site.link)}};
    if (candidate.matched && candidate.probability && candidate.verdict != Verdict::Accepted)
        object["percent"] = percentOf(*candidate.probability);
    for (const auto& [key, text] : {std::pair("source", candidate.sources()), {"note", candidate.note}})
        if (!text.isEmpty())
            object[key] = text;
    if (candidate.miss)
        object["miss"] = QJsonArray{std::round(candidate.miss->km),
                                    candidate.contradicts() ? 0 : std::round(100 * candidate.miss->fit)};
    return object;
}

QJsonObject placeOfPage(const AtlasPlace& place, const QString& label) {
    constexpr int mostCandidates = 5;
    QJsonArray candidates;
    for (const CandidateRecord& own : place.candidates)
        if (own.verdict != Verdict::Rejected && own.matched && !own.rival && place.denial() == nullptr &&
            candidates.size() < mostCandidates)
            candidates.append(candidateJson(own));
    const AncientPoint given = place.inEdition().position;
    QJsonObject object{{"id", place.id},
                       {"names", QJsonArray::fromStringList(place.names)},
                       {"label", label},
                       {"province", place.shownProvince()},
                       {"title", place.shownName()},
                       {"passage", place.passage},
                       {"kind", kindName(place.kind)},
                       {"sign", signOf(place.kind).shape},
                       {"importance", place.importance},
                       {"numerals", numeralsOf(given.lon) + ", " +
                                        (given.lat < 0 ? QStringLiteral("νότ. ") : QString()) +
                                        numeralsOf(given.lat)},
                       {"by", place.locatedBy()},
                       {"grade", gradeName(place.grade)},
                       {"candidates", candidates},
                       {"nearby", arrayOf(place.nearby, &SiteRecord::name)},
                       {"marks", place.marks()},
                       {"remark", place.remark}};
    for (const MapFrame frame : mapFrames)
        object[frameName(frame)] = pointJson(place.at(frame));
    if (largest(given - place.used) > sameAngle)
        object["edition"] = pointJson(plain(given));
    // Most places have none of these.
    for (const auto& [key, text] :
         {std::pair("siglum", object.contains("edition") ? place.siglumUsed() : QString()),
          {"passages", place.witnesses.empty() ? QString() : place.passagesInWords()},
          {"variants", place.variantsInWords()},
          {"sentence", place.sentence},
          {"heading", place.heading},
          {"decision", qs(wordFor(place.verdict()))},
          {"certainty", place.certaintyWord()},
          {"source", place.source()},
          {"note", place.note()}})
        if (!text.isEmpty())
            object[key] = text;
    for (const auto& [key, sites] : {std::pair("rivals", place.rivals()), {"rejected", place.rejected()}})
        if (!sites.empty())
            object[key] = arrayOf(sites, candidateJson);
    object["decidedBy"] = place.decidedBy;
    if (const std::optional<CandidateRecord>& site = place.site) {
        object["site"] = candidateJson(*site);
        object["evidence"] = site->evidence;
    }
    if (place.match() == nullptr) {
        const Ellipse ellipse = place.roundedEllipse();
        object["ellipse"] = QJsonArray{ellipse.major, ellipse.minor, ellipse.azimuth};
        return object;
    }
    object["computed"] = pointJson(plain(place.expected ? place.expected->position : place.computed));
    return object;
}

QJsonArray linesJson(const QgsMultiPolylineXY& lines) {
    const auto cornerJson = [](const QgsPointXY& corner) { return pointJson({corner.x(), corner.y()}, 1e3); };
    return arrayOf(lines, [&](const QgsPolylineXY& line) { return arrayOf(line, cornerJson); });
}

QJsonArray polygonsJson(const QVector<QgsGeometry>& areas) {
    QJsonArray polygons;
    for (const QgsGeometry& area : areas)
        for (const QgsPolygonXY& polygon : area.asMultiPolygon())
            polygons.append(linesJson(polygon));
    return polygons;
}

/// The land, the rivers and the towns around the places.
QJsonObject modernJson(const Atlas& atlas) {
    // Natural Earth's ranks, beyond which rivers and towns would only crowd the page.
    constexpr int leastRiver = 9;
    constexpr int leastTown = 6;
    const QgsRectangle bounds = boundsOf(atlas, MapFrame::Modern);
    const double size = std::max(bounds.width(), bounds.height());
    const QgsRectangle around =
        bounds.buffered(std::min(25.0, size + 3)).intersect(QgsRectangle(-180, -85, 180, 85));
    // At most about two kilometres, which is finer than the grid on which places are put.
    const double tolerance = std::min(0.02, size / 4000);
    QJsonArray rivers;
    for (const ModernFeature& river : modernRivers())
        if (QgsGeometry line = river.geometry.simplify(tolerance);
            river.rank <= leastRiver && line.boundingBoxIntersects(bounds.buffered(2)) &&
            line.convertToMultiType())
            rivers.append(QJsonObject{
                {"name", river.name}, {"rank", river.rank}, {"lines", linesJson(line.asMultiPolyline())}});
    QJsonArray towns;
    for (const ModernFeature& town : modernTowns())
        if (const QgsPointXY at = town.geometry.asPoint();
            town.rank <= leastTown && bounds.buffered(2).contains(at))
            towns.append(QJsonObject{{"name", town.name}, {"at", pointJson({at.x(), at.y()}, 1e3)}});
    return {{"land", polygonsJson(landWithin(around, tolerance))}, {"rivers", rivers}, {"towns", towns}};
}

QJsonObject featureJson(const AtlasFeature& feature) {
    return {{"kind", kindName(feature.kind)},
            {"name", feature.name},
            {"main", feature.main},
            {"places", arrayOf(feature.places, [](std::size_t i) { return static_cast<int>(i); })}};
}

/// The colours and the signs of the sheets.
QJsonObject keyJson() {
    QJsonArray grades;
    for (std::size_t g = 0; g < gradeColours.size(); ++g)
        grades.append(QJsonArray{gradeName(static_cast<Grade>(g)), QColor(gradeColours[g]).name(),
                                 gradeTitle(static_cast<Grade>(g))});
    QJsonArray reaches;
    for (const EllipseClass& size : ellipseClasses)
        reaches.append(QJsonArray{size.upToKm, QColor(size.colour).name()});
    QJsonArray shapes;
    for (const Sign& sign : signs())
        shapes.append(QJsonArray{sign.shape, tr(sign.title)});
    return {{"grades", grades}, {"reaches", reaches}, {"signs", shapes}};
}

QJsonObject groupJson(const SearchEntry& group) {
    return {{"key", group.key},
            {"kind", group.kind},
            {"title", group.title},
            {"ids", QJsonArray::fromStringList(group.members)},
            {"modern", QJsonArray::fromStringList(group.modernRivers)}};
}

} // namespace

QByteArray webPage(const Atlas& atlas, const QString& title, const QString& credit) {
    const std::vector<QString> labels = atlas.labels();
    QJsonArray places;
    std::vector<SearchEntry> entries;
    const QString edition = atlas.edition();
    for (std::size_t i = 0; i < atlas.places.size(); ++i) {
        QJsonObject place = placeOfPage(atlas.places[i], labels[i]);
        if (atlas.places[i].siglum != edition)
            place["cited"] = atlas.places[i].siglum;
        places.append(place);
        entries.push_back(searchEntryOf(atlas.places[i], atlas.places[i].nearby));
    }
    const std::vector<AtlasFeature> features = findFeatures(atlas);
    const std::vector<SearchEntry> groups = groupsOf(atlas, features);
    entries.insert(entries.end(), groups.begin(), groups.end());
    QJsonObject coasts;
    for (const MapFrame frame : mapFrames) {
        QgsMultiPolylineXY lines;
        for (const Atlas::Stretch& stretch : atlas.stretchesIn(frame))
            lines << lineThrough(stretch.points).asPolyline();
        coasts[frameName(frame)] = linesJson(lines);
    }
    QJsonObject seas{{"ancient", polygonsJson({seaOf(atlas, MapFrame::Ancient)})}};
    if (atlas.turned())
        seas["corrected"] = polygonsJson({seaOf(atlas, MapFrame::Corrected)});
    QJsonArray unlocated;
    for (const LocatedPlace& place : atlas.unlocated)
        if (place.readings.empty())
            unlocated.append(place.shownName());
    const QJsonObject data{{"title", title},
                           {"credits", QJsonArray::fromStringList(atlas.credits(credit))},
                           {"percent", std::round(1000 * atlas.probability) / 10},
                           {"version", PTOLEMY_VERSION},
                           {"edition", edition},
                           {"turned", atlas.turned()},
                           {"places", places},
                           {"unlocated", unlocated},
                           {"coasts", coasts},
                           {"seas", seas},
                           {"features", arrayOf(features, featureJson)},
                           {"groups", arrayOf(groups, groupJson)},
                           {"search", searchJson(entries)},
                           {"part", atlas.partTitle},
                           {"key", keyJson()},
                           {"modern", modernJson(atlas)}};

    QByteArray page = pagePart("atlas.html");
    page.replace("{{leaflet.licence}}",
                 QString::fromUtf8(pagePart("leaflet.licence")).toHtmlEscaped().toUtf8());
    for (const char* name : {"leaflet.css", "atlas.css", "leaflet.js", "common.js", "map.js", "card.js",
                             "search.js", "atlas.js"})
        page.replace(QByteArray("{{") + name + "}}",
                     pagePart(name).replace("sourceMappingURL", "source map"));
    // Users' text comes last, so that nothing in it is replaced.
    const qsizetype titleAt = page.indexOf("{{title}}");
    page.replace("{{data}}", embedded(data));
    return page.replace(static_cast<int>(titleAt), static_cast<int>(qstrlen("{{title}}")),
                        title.toHtmlEscaped().toUtf8());
}

} // namespace ptolemy::plugin
