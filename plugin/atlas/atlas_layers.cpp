#include "plugin/atlas/atlas_layers.h"

#include "core/geo/sphere.h"
#include "plugin/input/rectified.h"
#include "plugin/layers/spacing.h"
#include "plugin/styles/atlas_styles.h"
#include "plugin/styles/palette.h"

namespace ptolemy::plugin {
namespace {

/// Calls `add` for each stretch of a coast that lies in one province. Each reaches to the first place of the
/// next.
void forEachStretch(const Atlas& atlas, MapFrame frame,
                    const std::function<void(const QString&, const std::vector<Pair>&)>& add) {
    for (const Outline& coast : atlas.coasts) {
        std::vector<Pair> points;
        for (std::size_t k = 0; k < coast.size(); ++k) {
            for (const Pair point : atlas.stepOf(coast[k > 0 ? k - 1 : 0], coast[k], frame))
                points.push_back(point);
            if (const QString& province = atlas.places[coast[k > 0 ? k - 1 : 0]].province;
                k + 1 == coast.size() || atlas.places[coast[k]].province != province) {
                if (points.size() > 1)
                    add(province, points);
                points = {points.back()};
            }
        }
    }
}

QgsRectangle boundsOf(const Atlas& atlas, MapFrame frame) {
    QgsMultiPointXY points;
    for (const AtlasPlace& place : atlas.places)
        points << QgsPointXY(place.at(frame).lon, place.at(frame).lat);
    return QgsGeometry::fromMultiPointXY(points).boundingBox();
}

} // namespace

Layer placesLayer(const Atlas& atlas, MapFrame frame) {
    const std::vector<QString> labels = atlas.labels();
    Layer layer{WkbType::Point, wgs84()};
    std::vector<Pair> points;
    for (std::size_t i = 0; i < atlas.places.size(); ++i) {
        const AtlasPlace& place = atlas.places[i];
        const bool lost = !place.match;
        const Pair modern = place.at(MapFrame::Modern);
        const CandidateRecord site = (lost ? place.likeliest : place.match).value_or(CandidateRecord());
        layer.add({{"id", place.id},
                   {"name", place.name()},
                   {"label", place.shownName()},
                   {"province", place.province.toStdString()},
                   {"lon", modern.lon},
                   {"lat", modern.lat},
                   {"located_by", place.locatedBy()},
                   {"match", place.match.value_or(CandidateRecord()).site.name.toStdString()},
                   {"decision", wordFor(place.verdict)},
                   {"status", place.status},
                   {"lon_used", place.used.lon},
                   {"lat_used", place.used.lat},
                   {"ell_major", onlyIf(lost, place.ellipse.major)},
                   {"ell_minor", onlyIf(lost, place.ellipse.minor)},
                   {"ell_azim", onlyIf(lost, place.ellipse.azimuth)},
                   {"ell_prob", onlyIf(lost, atlas.probability)},
                   {"passage", place.passage.toStdString()},
                   {"kind", place.kind},
                   {"names", place.otherNames().join('|').toStdString()},
                   {"province_title", place.shownProvince().toStdString()},
                   {"repeated", labels[i].isEmpty()},
                   {"site", site.site.name.toStdString()},
                   {"site_uri", site.site.uri.toStdString()},
                   {"site_probability", onlyIf(site.probability.has_value(), site.probability.value_or(0))},
                   {"site_doubted", site.site.doubted}},
                  pointAt(points.emplace_back(place.at(frame))));
    }
    for (const auto& [id, name] : atlas.unlocated)
        layer.addBlank(
            {{"id", id}, {"name", name}, {"label", name.isEmpty() ? id : name}, {"status", unlocatedStatus}});
    layer.style = locatedStyle(atlas.probability, roomyScaleOf(points));
    return layer;
}

Layer outlinesLayer(const Atlas& atlas, const std::vector<MapFrame>& frames) {
    Layer layer{WkbType::LineString, wgs84(), outlineStyle(frameName(frames.back()))};
    layer.declare({{"province", ""}, {"frame", ""}});
    for (const MapFrame frame : frames)
        forEachStretch(atlas, frame, [&](const QString& province, const std::vector<Pair>& points) {
            layer.add({{"province", province.toStdString()}, {"frame", frameName(frame)}},
                      lineThrough(points));
        });
    return layer;
}

NamedLayers groundLayers(const Atlas& atlas, MapFrame frame) {
    Layer layer{WkbType::LineString, wgs84(), graticuleStyle()};
    const auto add = [&](const char* kind, const QString& label, const std::vector<Pair>& points) {
        layer.add({{"kind", kind}, {"label", label.toStdString()}}, lineThrough(points).densifyByDistance(2));
    };
    constexpr double highest = 85;
    const QgsRectangle bounds = boundsOf(atlas, frame);
    const double step = std::max(bounds.width(), bounds.height()) > 40 ? 5 : 1;
    const auto outward = [&](double value, double sign) {
        return step * (std::round(value / step) + 2 * sign);
    };
    const Pair low{outward(bounds.xMinimum(), -1), std::max(-highest, outward(bounds.yMinimum(), -1))};
    const Pair high{outward(bounds.xMaximum(), 1), std::min(highest, outward(bounds.yMaximum(), 1))};
    for (const Axis axis : axes)
        for (int k = 0; low[axis] + k * step <= high[axis]; ++k) {
            std::vector<Pair> line{low, 0.5 * (low + high), high};
            for (Pair& point : line)
                point[axis] = low[axis] + k * step;
            add("graticule", QString::number(line.front()[axis]) + QChar(0xB0), line);
        }
    forEachStretch(atlas, frame,
                   [&](const QString&, const std::vector<Pair>& points) { add("coast", {}, points); });
    Layer ground{WkbType::Polygon, wgs84(), areaStyle(parchmentColour, parchmentColour)};
    ground.add({{"kind", "ground"}},
               QgsGeometry::fromRect(QgsRectangle(-179.9, -highest, 179.9, highest)).densifyByDistance(2));
    return {{tr("His graticule and coast"), layer}, {tr("Ground"), ground}};
}

Layer ellipsesLayer(const Atlas& atlas, const std::vector<std::size_t>& places) {
    Layer layer{WkbType::Polygon, wgs84(), plainEllipseStyle(atlas.probability)};
    layer.declare({{"id", ""}});
    for (const std::size_t i : places)
        layer.add({{"id", atlas.places[i].id}},
                  ellipseAround(atlas.places[i].computed, atlas.places[i].ellipse));
    return layer;
}

} // namespace ptolemy::plugin
