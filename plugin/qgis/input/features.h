#pragma once

#include "plugin/qgis/input/points.h"

namespace ptolemy::plugin {

/// An input of any geometry, in degrees. A table without geometry becomes points, one for each recension.
struct Features {
    struct Item {
        const Row* row = nullptr;
        /// Null for a row without a position.
        QgsGeometry geometry;
    };

    std::vector<Item> items;
    WkbType wkbType = WkbType::Point;

    bool arePoints() const { return QgsWkbTypes::geometryType(wkbType) == GeometryType::Point; }
    std::vector<const Row*> rows() const;
};

/// The items refer to the table's rows. Throws Error, naming the rows, for coordinates that are not degrees.
Features readFeatures(Log& log, const Table& table, Frame frame, const InputSettings& settings);

/// The same from the geometry alone, transformed if need be. It may run on any thread.
Features readGeometries(const Monitor& monitor, const Table& table,
                        const std::optional<QgsCoordinateTransform>& transform = {});

/// One geometry likewise; null if it is empty.
QgsGeometry inWgs84(QgsGeometry geometry, const std::optional<QgsCoordinateTransform>& transform);
/// readFeatures() gives this warning itself.
void warnOfEmptyRows(Log& log, const Table& table, const QStringList& rows);

/// How a line gets from 179° to −179°.
enum class Steps {
    AsDrawn,  ///< Around the world, as a rigid move leaves it.
    Shortest, ///< Across the antimeridian, for a move that stretches longitudes.
};

/// The geometry with each vertex moved. Z and M stay, and a line's longitudes do not jump at ±180°.
QgsGeometry moveVertices(QgsGeometry geometry, const std::function<Pair(Pair)>& move,
                         Steps steps = Steps::AsDrawn);

Pair firstVertex(const QgsGeometry& geometry);

} // namespace ptolemy::plugin
