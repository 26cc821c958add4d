#include "plugin/input/features.h"

#include <qgsexception.h>
#include <qgsgeometrytransformer.h>

namespace ptolemy::plugin {
namespace {

class Mover : public QgsAbstractGeometryTransformer {
public:
    Mover(const std::function<Pair(Pair)>& move, bool continuous) : move_(move), continuous_(continuous) {}

    bool transformPoint(double& x, double& y, double& /*z*/, double& /*m*/) override {
        Pair moved = move_({x, y});
        if (continuous_ && previous_)
            moved.lon = longitudeNear(moved.lon, previous_->lon + x - previous_->lat);
        previous_ = {moved.lon, x};
        x = moved.lon;
        y = moved.lat;
        return true;
    }

private:
    const std::function<Pair(Pair)>& move_;
    bool continuous_;
    /// The last vertex's longitude after and before the move.
    std::optional<Pair> previous_;
};

QgsGeometry inDegrees(const Row& row, const std::optional<QgsCoordinateTransform>& transform) {

    if (row.geometry.isEmpty())
        fail(tr("its geometry is empty"));
    QgsGeometry geometry = row.geometry;
    try {
        if (transform)
            geometry.transform(*transform);
    } catch (const QgsCsException&) {
        fail(tr("its position cannot be transformed to WGS 84"));
    }
    const QgsRectangle box = geometry.boundingBox();
    checkDegrees(box.xMinimum(), box.yMinimum());
    checkDegrees(box.xMaximum(), box.yMaximum());
    return geometry;
}

} // namespace

std::vector<const Row*> Features::rows() const {
    std::vector<const Row*> list;
    list.reserve(items.size());
    for (const Item& item : items)
        list.push_back(item.row);
    return list;
}

Features readGeometries(const Monitor& monitor, const Table& table,
                        const std::optional<QgsCoordinateTransform>& transform) {
    Features features{{}, table.wkbType};
    features.items.reserve(table.rows.size());
    forEachRow(monitor, table, [&](const Row& row) {
        features.items.push_back({&row, inDegrees(row, transform)});
    });
    return features;
}

Features readFeatures(Run& run, const Table& table, Frame frame) {
    std::optional<PointReader> reader;
    if (!table.hasGeometry() || QgsWkbTypes::geometryType(table.wkbType) == QgsWkbTypes::PointGeometry ||
        !run.text("LON_FIELD").isEmpty())
        reader.emplace(run, table, frame, QString());
    Features features;
    if (!reader || reader->usesGeometry())
        features = readGeometries(
            run, table, frame == Frame::Modern ? transformToWgs84(run, table, "CRS") : std::nullopt);
    else
        forEachRow(run, table, [&](const Row& row) {
            for (const QgsPoint& point : reader->require(row))
                features.items.push_back({&row, QgsGeometry(point.clone())});
        });
    run.note(
        tr("%1: %2 rows give %3 features.")
            .arg(table.name, QString::number(table.rows.size()), QString::number(features.items.size())));
    return features;
}

QgsGeometry moveVertices(QgsGeometry geometry, const std::function<Pair(Pair)>& move) {
    Mover mover(move, geometry.type() != QgsWkbTypes::PointGeometry);
    geometry.get()->transform(&mover);
    return geometry;
}

Pair firstVertex(const QgsGeometry& geometry) {
    if (const auto* point = qgsgeometry_cast<const QgsPoint*>(geometry.constGet()))
        return {point->x(), point->y()};
    const QgsPoint vertex = geometry.vertexAt(0);
    return {vertex.x(), vertex.y()};
}

} // namespace ptolemy::plugin
