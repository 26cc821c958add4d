#pragma once

#include "plugin/input/points.h"
#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// An input of any geometry, in degrees. A table without geometry becomes points, one for each recension.
struct Features {
    struct Item {
        const Row* row = nullptr;
        QgsGeometry geometry;
    };

    std::vector<Item> items;
    QgsWkbTypes::Type wkbType = QgsWkbTypes::Point;

    bool arePoints() const { return QgsWkbTypes::geometryType(wkbType) == QgsWkbTypes::PointGeometry; }
    std::vector<const Row*> rows() const;
};

/// The items refer to the table's rows. Throws Error, naming the rows, for empty geometries and for
/// coordinates that are not degrees.
Features readFeatures(Run& run, const Table& table, Frame frame);

/// The same from the geometry alone, transformed if need be. It may run on any thread.
Features readGeometries(const Monitor& monitor, const Table& table,
                        const std::optional<QgsCoordinateTransform>& transform = {});

/// The geometry with each vertex moved. Z and M stay, and a line's longitudes do not jump at ±180°.
QgsGeometry moveVertices(QgsGeometry geometry, const std::function<Pair(Pair)>& move);

Pair firstVertex(const QgsGeometry& geometry);

} // namespace ptolemy::plugin
