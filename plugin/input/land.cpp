#include "plugin/input/land.h"

#include "plugin/input/features.h"
#include "plugin/input/source.h"

#include <qgsapplication.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

void addPolygons(QgsGeometry geometry, std::vector<Polygon>& polygons) {
    geometry.convertToStraightSegment();
    geometry.convertToMultiType();
    for (const QgsPolygonXY& part : geometry.asMultiPolygon()) {
        Polygon& polygon = polygons.emplace_back();
        for (const QgsPolylineXY& ring : part) {
            polygon.emplace_back().reserve(ring.size());
            for (const QgsPointXY& point : ring)
                polygon.back().push_back({point.x(), point.y()});
        }
    }
}

std::shared_ptr<const Land> worldLand() {
    std::vector<Polygon> polygons;
    for (const QgsGeometry& country : countriesAt({}))
        addPolygons(country, polygons);
    return polygons.empty() ? nullptr : std::make_shared<Land>(polygons);
}

std::shared_ptr<const Land> ownLand(Run& run) {
    const Table table = readTable(run, "LAND");
    if (table.rows.empty() || QgsWkbTypes::geometryType(table.wkbType) != GeometryType::Polygon)
        fail(tr("%1 has no polygons. The land must be areas, not lines or points.").arg(table.name));
    std::vector<Polygon> polygons;
    for (const Features::Item& item : readGeometries(run, table, transformToWgs84(run, table, {})).items)
        if (!item.geometry.isNull())
            addPolygons(item.geometry, polygons);
    run.note(tr("%1: %2 polygons are the land; all else counts as sea.")
                 .arg(table.name, QString::number(polygons.size())));
    return std::make_shared<Land>(polygons);
}

} // namespace

void defineLand(Form& form) {
    form.flag({"USE_COAST", tr("Use the coastline"),
               tr("Puts coastal places on the coast and inland ones on land, unless the control points "
                  "contradict it.")},
              true);
    form.add(new QgsProcessingParameterFeatureSource(
                 "LAND", tr("Land"), {static_cast<int>(ProcessingSourceType::VectorPolygon)}, {}, true),
             tr("Polygons in any CRS, such as an ancient shoreline. They must cover all land near your "
                "places. By default the world map of QGIS."));
}

std::shared_ptr<const Land> readLand(Run& run) {
    const bool own = !run.snapshot("LAND").uri.isEmpty() || run.snapshot("LAND").features;
    if (!run.flag("USE_COAST") || run.choice("PREDICTION") == "units") {
        if (own)
            run.caution(tr("LAND is not used, since USE_COAST is off or PREDICTION is units."));
        return nullptr;
    }
    std::shared_ptr<const Land> land = own ? ownLand(run) : worldLand();
    if (!land)
        run.caution(tr("This QGIS has no world map, so the coastline is not used. Give one as LAND."));
    return land;
}

std::unique_ptr<QgsVectorLayer> worldMap() {
    QgsVectorLayer::LayerOptions options;
    options.loadDefaultStyle = false;
    return std::make_unique<QgsVectorLayer>(QgsApplication::pkgDataPath() +
                                                "/resources/data/world_map.gpkg|layername=countries",
                                            "world", "ogr", options);
}

QVector<QgsGeometry> countriesAt(const QgsRectangle& extent) {
    const std::unique_ptr<QgsVectorLayer> world = worldMap();
    QVector<QgsGeometry> found;
    if (!world->isValid())
        return found;
    QgsFeatureIterator countries = world->getFeatures(QgsFeatureRequest(extent).setNoAttributes());
    for (QgsFeature country; countries.nextFeature(country);)
        found << country.geometry();
    return found;
}

} // namespace ptolemy::plugin
