#include "plugin/qgis/input/land.h"

#include "core/base/parallel.h"
#include "plugin/qgis/input/collections.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/input/source.h"
#include "plugin/store/geopackage.h"

#include <qgsapplication.h>
#include <qgsgeometryengine.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

QString worldMapFile() {
    return QgsApplication::pkgDataPath() + "/resources/data/world_map.gpkg";
}

void addPolygons(const QgsGeometry& geometry, std::vector<Polygon>& polygons) {
    for (const QgsPolygonXY& part : geometry.asMultiPolygon()) {
        Polygon& polygon = polygons.emplace_back();
        for (const QgsPolylineXY& ring : part) {
            polygon.emplace_back().reserve(ring.size());
            for (const QgsPointXY& point : ring)
                polygon.back().push_back({point.x(), point.y()});
        }
    }
}

/// Shorelines may come in pieces, and one ring within another is a lake.
Polygon ringsOf(const QVector<QgsGeometry>& lines, const Table& table) {
    // In degrees: ends that were not snapped to each other, but lie well within a cell of the land's grid.
    constexpr double gap = 0.01;
    QgsGeometry merged = QgsGeometry::collectGeometry(lines);
    merged.convertToMultiType();
    merged = merged.mergeLines();
    merged.convertToMultiType();
    Polygon rings;
    QStringList ends;
    for (const QgsPolylineXY& line : merged.asMultiPolyline()) {
        if (line.size() < 4 || line.first().distance(line.last()) > gap)
            ends << line.value(0).toString(3).replace(',', ' ');
        rings.emplace_back();
        for (const QgsPointXY& point : line)
            rings.back().push_back({point.x(), point.y()});
    }
    if (!ends.isEmpty())
        fail(tr("%1 has lines that do not close, so they do not show which side is land. Close them along "
                "the edge of your area, or make areas of them with QGIS's \"Polygonize\" and delete those of "
                "the sea. Loose ends: %2.")
                 .arg(table.name, listOf(ends)));
    return rings;
}

/// The share of the polygons' area that the world map has as land; a half if that cannot be told.
double shareOnWorldLand(const Land& own, const QgsRectangle& extent) {
    constexpr int steps = 60;
    const std::shared_ptr<const Land> world = worldLand();
    int covered = 0;
    int dry = 0;
    for (int x = 0; world && x < steps; ++x)
        for (int y = 0; y < steps; ++y) {
            const ModernPoint point{extent.xMinimum() + (x + 0.5) / steps * extent.width(),
                                    extent.yMinimum() + (y + 0.5) / steps * extent.height()};
            if (own.at(point).inlandKm > 0) {
                ++covered;
                dry += world->at(point).inlandKm > 0 ? 1 : 0;
            }
        }
    return covered > 0 ? static_cast<double>(dry) / covered : 0.5;
}

/// Polygons are water if the known sites avoid them. Sites avoid a mere island too, so the world map is asked
/// as well.
bool coversWater(const Land& own, const QgsRectangle& extent, const std::vector<ModernPoint>& sites) {
    // A harbour may fall on either side of a shoreline.
    constexpr int shoreKm = 5;
    int inside = 0;
    int outside = 0;
    int between = 0;
    for (const ModernPoint site : sites) {
        const int km = own.at(site).inlandKm;
        inside += km > shoreKm ? 1 : 0;
        outside += km < -shoreKm ? 1 : 0;
        between += km < -shoreKm && extent.contains(QgsPointXY(site.lon, site.lat)) ? 1 : 0;
    }
    if (outside == 0 || 4 * inside > outside)
        return false;
    const double dry = shareOnWorldLand(own, extent);
    return dry < 0.2 || (dry < 0.9 && between >= 3 && between >= 4 * inside);
}

std::shared_ptr<const Land> ownLand(Log& log, const Table& table, const InputSettings& settings,
                                    const std::vector<ModernPoint>& sites) {
    std::vector<Polygon> polygons;
    QVector<QgsGeometry> lines;
    std::optional<QgsRectangle> extent;
    for (const Features::Item& item : readGeometries(log, table, transformToWgs84(table, settings)).items) {
        if (const QgsGeometry areas = areasIn(item.geometry); !areas.isNull())
            addPolygons(areas, polygons);
        else if (const QgsGeometry shore = linesIn(item.geometry); !shore.isNull())
            lines << shore;
        else
            continue;
        QgsRectangle box = item.geometry.boundingBox();
        box.combineExtentWith(extent.value_or(box));
        extent = box;
    }
    if (!lines.isEmpty()) {
        polygons.push_back(ringsOf(lines, table));
        log.note(tr("%1: its lines close, and what they enclose was filled.").arg(table.name));
    }
    if (polygons.empty())
        fail(tr("%1 has no polygons. The land must be areas, or shorelines that close.").arg(table.name));
    auto land = std::make_shared<const Land>(polygons);
    if (coversWater(*land, extent.value_or(QgsRectangle()), sites)) {
        log.caution(tr("%1: the known sites lie outside its polygons, so these were taken for water, and all "
                       "else for land.")
                        .arg(table.name));
        return std::make_shared<const Land>(polygons, Land::Covers::Water);
    }
    log.note(tr("%1: %2 polygons are the land; all else counts as sea.")
                 .arg(table.name, QString::number(polygons.size())));
    return land;
}

struct Country {
    QString name;
    QgsRectangle bounds;
    Row row;
};

const std::vector<Country>& countries() {
    static const std::vector<Country> all = [] {
        std::vector<Country> read;
        try {
            const Table table = GeoPackage(worldMapFile(), GeoPackage::Mode::Read).read("countries");
            for (const Row& row : table.rows)
                read.push_back(
                    {row.text(table.column("name")), geometryOf(row).boundingBox(), {{}, row.wkb}});
        } catch (const Error&) {
            read.clear(); // readLand() says that it is missing
        }
        return read;
    }();
    return all;
}

} // namespace

void defineLand(Form& form) {
    form.flag({"USE_COAST", tr("Use the coastline"),
               tr("Puts coastal places on the coast and inland ones on land, unless the control points "
                  "contradict it.")},
              true);
    form.add(new QgsProcessingParameterFeatureSource("LAND", tr("Land"),
                                                     {static_cast<int>(ProcessingSourceType::VectorPolygon),
                                                      static_cast<int>(ProcessingSourceType::VectorLine)},
                                                     {}, true),
             tr("Polygons of land or of water, or shorelines that close, in any CRS. They must cover the "
                "whole area of your places. By default the world map of QGIS."));
}

std::shared_ptr<const Land> readLand(Log& log, const Tables& tables, const Parameters& parameters,
                                     const std::vector<ModernPoint>& sites) {
    const std::optional<Table> own = tables("LAND");
    if (!parameters.flag("USE_COAST")) {
        if (own)
            log.caution(tr("LAND is not used, since USE_COAST is off."));
        return nullptr;
    }
    std::shared_ptr<const Land> land =
        own ? ownLand(log, *own, settingsFor(parameters, "LAND"), sites) : worldLand();
    if (!land)
        log.caution(tr("This QGIS has no world map, so the coastline is not used. Give one as LAND."));
    return land;
}

std::shared_ptr<const Land> landToPredictOn(Log& log, const Tables& tables, const Parameters& parameters,
                                            const std::vector<ModernPoint>& sites) {
    if (parameters.choice("PREDICTION") != "units")
        return readLand(log, tables, parameters, sites);
    if (tables("LAND"))
        log.caution(tr("LAND is not used to predict, since PREDICTION is units."));
    return nullptr;
}

std::future<void> prepareLand(const Parameters& parameters) {
    return parameters.flag("USE_COAST") ? inBackground([] { worldLand(); }) : std::future<void>();
}

// A study needs it for the matching and again for the prediction, and the panel for every run.
std::shared_ptr<const Land> worldLand() {
    static const std::shared_ptr<const Land> land = []() -> std::shared_ptr<const Land> {
        std::vector<Polygon> polygons;
        for (const QgsGeometry& country : countriesAt({}))
            addPolygons(country, polygons);
        return polygons.empty() ? nullptr : std::make_shared<Land>(polygons);
    }();
    return land;
}

std::unique_ptr<QgsVectorLayer> worldMap() {
    QgsVectorLayer::LayerOptions options;
    options.loadDefaultStyle = false;
    return std::make_unique<QgsVectorLayer>(worldMapFile() + "|layername=countries", "world", "ogr", options);
}

QVector<QgsGeometry> countriesAt(const QgsRectangle& extent) {
    QVector<QgsGeometry> found;
    for (const Country& country : countries())
        if (extent.isNull() || extent.intersects(country.bounds))
            found << geometryOf(country.row);
    return found;
}

QStringList countriesOf(const std::vector<Pair>& points) {
    QVector<QString> names(static_cast<int>(points.size()));
    for (const Country& country : countries()) {
        QgsGeometry area;
        std::unique_ptr<QgsGeometryEngine> engine;
        for (int i = 0; i < names.size(); ++i)
            if (const QgsPoint point(points[i].lon, points[i].lat);
                names[i].isEmpty() && country.bounds.contains(QgsPointXY(point))) {
                if (!engine) {
                    area = geometryOf(country.row);
                    engine.reset(QgsGeometry::createGeometryEngine(area.constGet()));
                    engine->prepareGeometry();
                }
                names[i] = engine->intersects(&point) ? country.name : QString();
            }
    }
    return {names.begin(), names.end()};
}

} // namespace ptolemy::plugin
