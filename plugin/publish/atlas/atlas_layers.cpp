#include "plugin/publish/atlas/atlas_layers.h"

#include "plugin/qgis/layers/spacing.h"
#include "plugin/qgis/styles/atlas_styles.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

/// The latitude up to which Ptolemy's ground reaches.
constexpr double highest = 85;

} // namespace

QgsRectangle boundsOf(const Atlas& atlas, MapFrame frame) {
    QgsMultiPointXY points;
    for (const AtlasPlace& place : atlas.places)
        points << QgsPointXY(place.at(frame).lon, place.at(frame).lat);
    return QgsGeometry::fromMultiPointXY(points).boundingBox();
}

MapKey keyOf(const Atlas& atlas) {
    MapKey key{atlas.probability};
    for (const AtlasPlace& place : atlas.places) {
        key.kinds.insert(place.kind);
        key.marks |= !place.marks().isEmpty();
        if (place.match() != nullptr)
            key.grades.insert(place.grade);
    }
    return key;
}

Layer placesLayer(const Atlas& atlas, MapFrame frame) {
    const std::vector<QString> labels = atlas.labels();
    Layer layer{WkbType::Point, wgs84()};
    std::vector<Pair> points;
    for (std::size_t i = 0; i < atlas.places.size(); ++i) {
        const AtlasPlace& place = atlas.places[i];
        const bool predicted = place.match() == nullptr;
        const Pair modern = place.at(MapFrame::Modern);
        const CandidateRecord site = place.site.value_or(CandidateRecord());
        layer.add({{"id", place.id},
                   {"name", place.name()},
                   {"label", place.shownName()},
                   {"province", place.province.toStdString()},
                   {"lon", modern.lon},
                   {"lat", modern.lat},
                   {"located_by", place.locatedBy()},
                   {"match", place.matchName().toStdString()},
                   {"decision", wordFor(place.verdict())},
                   {"status", place.statusWord()},
                   {"lon_used", place.used.lon},
                   {"lat_used", place.used.lat},
                   {"ell_major", onlyIf(predicted, place.ellipse.major)},
                   {"ell_minor", onlyIf(predicted, place.ellipse.minor)},
                   {"ell_azim", onlyIf(predicted, place.ellipse.azimuth)},
                   {"ell_prob", onlyIf(predicted, atlas.probability)},
                   {"passage", place.passage.toStdString()},
                   {"kind", kindName(place.kind)},
                   {"names", place.otherNames().join('|').toStdString()},
                   {"province_title", place.shownProvince().toStdString()},
                   {"repeated", labels[i].isEmpty()},
                   {"site", site.site.name.toStdString()},
                   {"site_uri", site.site.uri.toStdString()},
                   {"site_probability", site.probability},
                   {"site_doubted", site.site.doubted},
                   {"grade", gradeName(place.grade)},
                   {"importance", place.importance},
                   {"miss_km", site.missKm()},
                   {"fit", site.fit()},
                   {"emended", place.emended ? 1 : 0},
                   {"lon_edit", place.inEdition().position.lon},
                   {"lat_edit", place.inEdition().position.lat},
                   {"edition", place.siglum.toStdString()},
                   {"siglum", place.siglumUsed().toStdString()},
                   {"marks", place.marks().toStdString()},
                   {"certainty", place.certaintyWord().toStdString()}},
                  pointAt(points.emplace_back(place.at(frame))));
    }
    for (const LocatedPlace& place : atlas.unlocated)
        layer.addBlank({{"id", place.id},
                        {"name", place.written},
                        {"label", place.shownName()},
                        {"status", place.statusWord()},
                        {"decision", wordFor(place.verdict())},
                        {"grade", gradeName(place.grade)}});
    layer.style = locatedStyle(keyOf(atlas), roomyScaleOf(points));
    return layer;
}

Layer outlinesLayer(const Atlas& atlas, const std::vector<MapFrame>& frames) {
    Layer layer{WkbType::LineString, wgs84(), outlineStyle(frameName(frames.back()))};
    layer.declare({{"province", ""}, {"frame", ""}});
    for (const MapFrame frame : frames)
        for (const auto& [province, points] : atlas.stretchesIn(frame))
            layer.add({{"province", province.toStdString()}, {"frame", frameName(frame)}},
                      lineThrough(points));
    return layer;
}

Layer featuresLayer(const Atlas& atlas, const std::vector<AtlasFeature>& features,
                    const std::vector<MapFrame>& frames) {
    Layer layer{WkbType::LineString, wgs84(), featureStyle(frameName(frames.back()))};
    layer.declare({{"kind", ""}, {"name", ""}, {"frame", ""}, {"main", true}});
    for (const MapFrame frame : frames)
        for (const AtlasFeature& feature : features)
            layer.add({{"kind", kindName(feature.kind)},
                       {"name", feature.name},
                       {"frame", frameName(frame)},
                       {"main", feature.main}},
                      lineThrough(atlas.verticesOf(feature.places, frame)));
    return layer;
}

Layer graticuleLayer(const QgsRectangle& bounds, double step, int stepsBeyond) {
    Layer layer{WkbType::LineString, wgs84(), graticuleStyle()};
    const auto outward = [&](double value, double sign) {
        return step * (std::round(value / step) + stepsBeyond * sign);
    };
    const Pair low{outward(bounds.xMinimum(), -1), std::max(-highest, outward(bounds.yMinimum(), -1))};
    const Pair high{outward(bounds.xMaximum(), 1), std::min(highest, outward(bounds.yMaximum(), 1))};
    for (const Axis axis : axes)
        for (int k = 0; low[axis] + k * step <= high[axis]; ++k) {
            std::vector<Pair> line{low, 0.5 * (low + high), high};
            for (Pair& point : line)
                point[axis] = low[axis] + k * step;
            layer.add({{"kind", "graticule"}, {"label", QString::number(line.front()[axis]) + QChar(0xB0)}},
                      lineThrough(line).densifyByDistance(2));
        }
    return layer;
}

NamedLayers groundLayers(const Atlas& atlas, MapFrame frame) {
    const QgsRectangle bounds = boundsOf(atlas, frame);
    Layer layer = graticuleLayer(bounds, std::max(bounds.width(), bounds.height()) > 40 ? 5 : 1, 2);
    for (const Atlas::Stretch& stretch : atlas.stretchesIn(frame))
        layer.add({{"kind", "coast"}, {"label", std::string()}},
                  lineThrough(stretch.points).densifyByDistance(2));

    Layer ground{WkbType::Polygon, wgs84(), areaStyle(parchmentColour, parchmentColour)};
    ground.add({{"kind", "ground"}},
               QgsGeometry::fromRect(QgsRectangle(-179.9, -highest, 179.9, highest)).densifyByDistance(2));
    return {{tr("His graticule and coast"), layer}, {tr("Ground"), ground}};
}

} // namespace ptolemy::plugin
