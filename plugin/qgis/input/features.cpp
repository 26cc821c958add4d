#include "plugin/qgis/input/features.h"

#include "core/base/lists.h"
#include "plugin/qgis/input/collections.h"

#include <QTransform>
#include <qgsexception.h>
#include <qgsgeometrycollection.h>
#include <qgsgeometrytransformer.h>

namespace ptolemy::plugin {
namespace {

class Mover : public QgsAbstractGeometryTransformer {
public:
    Mover(const std::function<Pair(Pair)>& move, bool line, Steps steps)
        : move_(move), line_(line), steps_(steps) {}

    bool transformPoint(double& x, double& y, double& /*z*/, double& /*m*/) override {
        Pair moved = move_({x, y});
        if (line_ && last_) {
            const auto [before, after] = *last_;
            moved.lon = longitudeNear(
                moved.lon, after + (steps_ == Steps::AsDrawn ? x - before : longitudeNear(x - before, 0)));
        }
        last_ = {x, moved.lon};
        x = moved.lon;
        y = moved.lat;
        return true;
    }

private:
    const std::function<Pair(Pair)>& move_;
    bool line_;
    Steps steps_;
    /// The longitude of the last vertex, before and after its move.
    std::optional<std::pair<double, double>> last_;
};

/// Collections that hold nothing but points become points, or multipoints if any holds several.
void unwrapPoints(Features& features) {
    bool wrapped = false;
    int most = 0;
    for (const Features::Item& item : features.items) {
        if (item.geometry.isNull())
            continue;
        wrapped = wrapped || QgsWkbTypes::flatType(item.geometry.wkbType()) == WkbType::GeometryCollection;
        if (item.geometry.constGet()->dimension() > 0)
            return;
        most = std::max(most, item.geometry.constGet()->nCoordinates());
    }
    if (!wrapped)
        return;
    for (Features::Item& item : features.items)
        if (item.geometry = pointsIn(item.geometry); !item.geometry.isNull()) {
            most > 1 ? item.geometry.convertToMultiType() : item.geometry.convertToSingleType();
            features.wkbType = item.geometry.wkbType();
        }
}

} // namespace

std::vector<const Row*> Features::rows() const {
    return eachOf(items, &Item::row);
}

QgsGeometry inWgs84(QgsGeometry geometry, const std::optional<QgsCoordinateTransform>& transform) {

    if (geometry.isEmpty())
        return {};
    try {
        if (transform)
            geometry.transform(*transform);
    } catch (const QgsCsException&) {
        fail(tr("its position cannot be transformed to WGS 84; check the layer's CRS"));
    }
    const QgsRectangle box = geometry.boundingBox();
    checkDegrees(box.xMinimum(), box.yMinimum());
    checkDegrees(box.xMaximum(), box.yMaximum());
    return geometry;
}

Features readGeometries(const Monitor& monitor, const Table& table,
                        const std::optional<QgsCoordinateTransform>& transform) {
    Features features{{}, wkbTypeOf(table)};
    features.items.reserve(table.rows.size());
    forEachRow(monitor, table, [&](const Row& row) {
        features.items.push_back({&row, inWgs84(geometryOf(row), transform)});
    });
    return features;
}

void warnOfEmptyRows(Log& log, const Table& table, const QStringList& rows) {
    if (!rows.isEmpty())
        log.caution(
            tr("%1: rows with an empty geometry or empty coordinates are kept, without a position. Rows: %2.")
                .arg(table.name, listOf(rows)));
}

Features readFeatures(Log& log, const Table& table, Frame frame, const InputSettings& settings) {
    std::optional<PointReader> reader;
    if (!table.hasGeometry() || QgsWkbTypes::geometryType(wkbTypeOf(table)) == GeometryType::Point ||
        !settings.angles.lon.heading.isEmpty())
        reader.emplace(log, table, frame, settings);
    Features features;
    if (!reader && frame == Frame::Ancient)
        refuseProjected(table, settings);
    if (reader)
        warnOfStrayColumns(log, table, frame, {&*reader});
    if (!reader || reader->usesGeometry())
        features = readGeometries(log, table,
                                  frame == Frame::Modern ? transformToWgs84(table, settings) : std::nullopt);
    else
        forEachRow(log, table, [&](const Row& row) {
            const std::vector<QgsPoint> points = reader->read(row);
            for (const QgsPoint& point : points)
                features.items.push_back({&row, QgsGeometry(point.clone())});
            if (points.empty())
                features.items.push_back({&row, {}});
        });
    unwrapPoints(features);
    QStringList empty;
    for (const Features::Item& item : features.items)
        if (item.geometry.isNull())
            empty << QString::number(item.row->number);
    warnOfEmptyRows(log, table, empty);
    log.note(
        tr("%1: %2 rows give %3 features.")
            .arg(table.name, QString::number(table.rows.size()), QString::number(features.items.size())));
    return features;
}

QgsGeometry moveVertices(QgsGeometry geometry, const std::function<Pair(Pair)>& move, Steps steps) {
    if (geometry.isNull())
        return geometry;
    const bool line = geometry.type() != GeometryType::Point;
    const auto movePart = [&](QgsAbstractGeometry& part) {
        Mover mover(move, line, steps);
        part.transform(&mover);
        if (const QgsRectangle box = steps == Steps::Shortest ? part.boundingBox() : QgsRectangle();
            box.xMinimum() < -360 || box.xMaximum() > 360)
            part.transform(
                QTransform::fromTranslate(longitudeNear(box.center().x(), 0) - box.center().x(), 0));
    };
    auto* parts = qgsgeometry_cast<QgsGeometryCollection*>(geometry.get());
    if (parts == nullptr || steps == Steps::AsDrawn)
        movePart(*geometry.get());
    else
        for (int i = 0; i < parts->numGeometries(); ++i)
            movePart(*parts->geometryN(i));
    return geometry;
}

Pair firstVertex(const QgsGeometry& geometry) {
    if (const auto* point = qgsgeometry_cast<const QgsPoint*>(geometry.constGet()))
        return {point->x(), point->y()};
    const QgsPoint vertex = geometry.vertexAt(0);
    return {vertex.x(), vertex.y()};
}

} // namespace ptolemy::plugin
