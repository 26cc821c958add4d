#include "plugin/atlas/web_page.h"

#include "core/geo/sphere.h"
#include "plugin/base/location.h"
#include "plugin/print/map_image.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace ptolemy::plugin {
namespace {

QJsonArray pointJson(Pair point, double steps = 1e4) {
    return {std::round(point.lon * steps) / steps, std::round(point.lat * steps) / steps};
}

QJsonObject placeOfPage(const AtlasPlace& place, const QString& label) {
    QJsonObject object{{"id", place.id},
                       {"names", QJsonArray::fromStringList(place.names)},
                       {"label", label},
                       {"province", place.shownProvince()},
                       {"title", place.shownName()},
                       {"passage", place.passage},
                       {"otherNames", QJsonArray::fromStringList(place.otherNames())},
                       {"by", place.locatedBy()},
                       {"status", place.status},
                       {"remark", place.remark}};
    for (const MapFrame frame : mapFrames)
        object[frameName(frame)] = pointJson(place.at(frame));
    if (!place.match) {
        object["ellipse"] = QJsonArray{std::round(place.ellipse.major), std::round(place.ellipse.minor),
                                       std::round(place.ellipse.azimuth)};
        return object;
    }
    object["site"] = place.match->site.name;
    object["doubted"] = place.match->site.doubted;
    object["accepted"] = place.verdict == Verdict::Accepted;
    object["computed"] = pointJson(plain(place.computed));
    object["km"] = std::round(distanceKm(place.computed, place.match->site.position));
    object["evidence"] = place.match->evidence;
    object["link"] = place.match->site.link;
    if (const std::optional<double> probability = place.match->probability)
        object["percent"] = std::min(99.0, std::round(100 * *probability));
    return object;
}

QJsonArray landJson(const Atlas& atlas) {
    QgsMultiPointXY points;
    for (const AtlasPlace& place : atlas.places)
        points << QgsPointXY(place.at(MapFrame::Modern).lon, place.at(MapFrame::Modern).lat);
    const QgsRectangle bounds = QgsGeometry::fromMultiPointXY(points).boundingBox();
    const double size = std::max(bounds.width(), bounds.height());
    // At most about two kilometres, which is finer than the grid on which places are put.
    const double tolerance = std::min(0.02, size / 4000);
    QJsonArray polygons;
    for (const QgsGeometry& land :
         landWithin(bounds.buffered(std::min(25.0, size + 3)).intersect(QgsRectangle(-180, -85, 180, 85)),
                    tolerance))
        for (const QgsPolygonXY& polygon : land.asMultiPolygon()) {
            QJsonArray rings;
            for (const QgsPolylineXY& ring : polygon) {
                QJsonArray corners;
                for (const QgsPointXY& corner : ring)
                    corners.append(pointJson({corner.x(), corner.y()}, 1e3));
                rings.append(corners);
            }
            polygons.append(rings);
        }
    return polygons;
}

QByteArray pagePart(const QString& name) {
    QFile file(pluginFolder() + "/page/" + name);
    if (!file.open(QIODevice::ReadOnly))
        fail(tr("PAGE: the plugin's file %1 is missing. Install the plugin again.").arg(file.fileName()));
    return file.readAll();
}

} // namespace

QByteArray webPage(const Atlas& atlas, const QString& title, const QString& credit) {
    const std::vector<QString> labels = atlas.labels();
    QJsonArray places;
    for (std::size_t i = 0; i < atlas.places.size(); ++i)
        places.append(placeOfPage(atlas.places[i], labels[i]));
    QJsonObject coasts;
    for (const MapFrame frame : mapFrames) {
        QJsonArray lines;
        for (const Outline& coast : atlas.coasts) {
            QJsonArray line;
            for (std::size_t k = 0; k < coast.size(); ++k)
                for (const Pair point : atlas.stepOf(coast[k > 0 ? k - 1 : 0], coast[k], frame))
                    line.append(pointJson(point));
            lines.append(line);
        }
        coasts[frameName(frame)] = lines;
    }
    QJsonArray unlocated;
    for (const auto& [id, name] : atlas.unlocated)
        unlocated.append(name.isEmpty() ? id : name);
    const QJsonObject data{{"title", title},
                           {"credits", QJsonArray::fromStringList(atlas.credits(credit))},
                           {"percent", std::round(1000 * atlas.probability) / 10},
                           {"turned", atlas.turned()},
                           {"places", places},
                           {"unlocated", unlocated},
                           {"coasts", coasts},
                           {"land", landJson(atlas)}};

    QByteArray page = pagePart("atlas.html");
    page.replace("{{leaflet.licence}}",
                 QString::fromUtf8(pagePart("leaflet.licence")).toHtmlEscaped().toUtf8());
    for (const char* name : {"leaflet.css", "atlas.css", "leaflet.js", "atlas.js"})
        page.replace(QByteArray("{{") + name + "}}",
                     pagePart(name).replace("sourceMappingURL", "source map"));
    // Users' text comes last, so that nothing in it is replaced. Without its "<" it cannot end the element.
    const qsizetype titleAt = page.indexOf("{{title}}");
    page.replace("{{data}}", QJsonDocument(data).toJson(QJsonDocument::Compact).replace('<', "\\u003c"));
    return page.replace(static_cast<int>(titleAt), static_cast<int>(qstrlen("{{title}}")),
                        title.toHtmlEscaped().toUtf8());
}

} // namespace ptolemy::plugin
