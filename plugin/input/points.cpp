#include "plugin/input/points.h"

#include <qgsexception.h>

namespace ptolemy::plugin {
namespace {

/// In rectify's main output the geometry is the modern position, and the ancient one is in columns.
bool isRectifiedOutput(const Table& table) {
    const int lon = table.column("lon_rect");
    if (lon < 0 || table.column("lon_used") < 0 || table.column("lat_used") < 0)
        return false;
    return !table.hasGeometry() || std::all_of(table.rows.begin(), table.rows.end(), [&](const Row& row) {
        return !row.geometry.isEmpty() &&
               std::abs(row.geometry.vertexAt(0).x() - row.text(lon).toDouble()) < 1e-5;
    });
}

QString describe(const Table& table, const AngleColumns& columns) {
    QStringList names;
    for (const int column : columns.parts)
        if (column >= 0)
            names << table.fields.at(column).name();
    return names.join(" + ");
}

} // namespace

QgsCoordinateReferenceSystem wgs84() {
    return QgsCoordinateReferenceSystem(QStringLiteral("EPSG:4326"));
}

QgsCoordinateReferenceSystem ancientCrs(const Table& table) {
    return table.crs.isValid() && (table.hasGeometry() || table.crs.isGeographic()) ? table.crs : wgs84();
}

std::optional<QgsCoordinateTransform> transformToWgs84(Run& run, const Table& table,
                                                       const QString& parameter) {
    QgsCoordinateReferenceSystem crs = table.crs;
    if (run.value(parameter).isValid()) {
        crs = run.snapshot(parameter).crs;
        if (!crs.isValid())
            fail(tr("%1 \"%2\" is not a reference system that QGIS knows.")
                     .arg(parameter, run.text(parameter)));
    }
    if (!crs.isValid() || crs == wgs84())
        return std::nullopt;
    const QgsCoordinateTransform transform(crs, wgs84(), run.context().transformContext());
    if (!transform.isValid())
        fail(tr("%1: its reference system cannot be transformed to WGS 84.").arg(table.name));
    return transform;
}

void checkDegrees(double lon, double lat) {
    if (!std::isfinite(lon) || !std::isfinite(lat))
        fail(tr("a coordinate is not a finite number"));
    if (std::abs(lon) > 1000 || std::abs(lat) > 1000)
        fail(tr("the latitude %2 or the longitude %1 is far beyond degrees. These look like projected "
                "numbers in a "
                "layer that claims degrees; give it its true CRS")
                 .arg(cellText(lon), cellText(lat)));
    if (std::abs(lat) > 90)
        fail(tr("the latitude %1 lies beyond 90°").arg(cellText(lat)) +
             (std::abs(lon) <= 90 && std::abs(lat) <= 181 ? tr("; are latitude and longitude exchanged?")
                                                          : QString()));
    if (std::abs(lon) > 360)
        fail(tr("the longitude %1 lies beyond 360°").arg(cellText(lon)));
}

PointReader::PointReader(Run& run, const Table& table, Frame frame, const QString& prefix, bool columnsOnly) {
    PerAxis<int> named{-1, -1};
    for (const Axis axis : axes)
        named[axis] = namedColumn(run, table, prefix + axisSuffix(axis).mid(1) + "_FIELD");
    const bool rectified = named.lon < 0 && named.lat < 0 && isRectifiedOutput(table);
    if (rectified)
        named = frame == Frame::Modern ? PerAxis<int>{table.column("lon_rect"), table.column("lat_rect")}
                                       : PerAxis<int>{table.column("lon_used"), table.column("lat_used")};
    if (!table.hasGeometry() || columnsOnly || named.lon >= 0 || named.lat >= 0)
        columns_ = findPointColumns(table, frame, named);
    if (columns_.empty() && (!table.hasGeometry() || named.lon >= 0 || named.lat >= 0))
        fail(tr("%1 has no geometry and no columns of longitude and latitude. Name them with %2LON_FIELD and "
                "%2LAT_FIELD. Its columns: %3.")
                 .arg(table.name, prefix, listOf(table.fields.names())));
    if (columns_.empty() && QgsWkbTypes::geometryType(table.wkbType) != GeometryType::Point)
        fail(tr("%1 holds lines or polygons, but points are needed.").arg(table.name));

    // Columns beside a projected geometry are in degrees, unless the user says otherwise.
    if (frame == Frame::Modern && !rectified &&
        (usesGeometry() || !table.hasGeometry() || run.value(prefix + "CRS").isValid()))
        transform_ = transformToWgs84(run, table, prefix + "CRS");
    const bool projected = transform_ && !transform_->sourceCrs().isGeographic();
    for (const PointColumns& pair : columns_) {
        notations_.push_back(projected || rectified ? Notation::Decimal
                                                    : chooseNotation(run, table, pair, frame));
        run.note(tr("%1: longitude from \"%2\", latitude from \"%3\".")
                     .arg(table.name, describe(table, pair.lon), describe(table, pair.lat)));
    }
}

std::vector<QgsPoint> PointReader::fromColumns(const Row& row) const {
    std::vector<OptionalPair> pairs;
    OptionalPair first;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        OptionalPair pair;
        for (const Axis axis : axes) {
            try {
                pair[axis] = readAngle(row, columns_[i][axis], notations_[i], axis);
            } catch (const Error& error) {
                fail(QStringLiteral("%1: %2").arg(tr(axisName(axis)), error.what()));
            }
            if (!first[axis])
                first[axis] = pair[axis];
        }
        if (pair.lon || pair.lat)
            pairs.push_back(pair);
    }
    std::vector<QgsPoint> points;
    for (const OptionalPair& pair : pairs) {
        if (!first.lon || !first.lat)
            fail(tr("the %1 is empty").arg(tr(axisName(first.lon ? Axis::Lat : Axis::Lon))));
        // A recension's column is often filled only where it differs.
        const QgsPoint point(pair.lon.value_or(*first.lon), pair.lat.value_or(*first.lat));
        if (std::find(points.begin(), points.end(), point) == points.end())
            points.push_back(point);
    }
    return points;
}

void PointReader::finish(QgsPoint& point) const {
    if (transform_) {
        if (transform_->sourceCrs().isGeographic() &&
            transform_->sourceCrs().mapUnits() == DistanceUnit::Degrees)
            checkDegrees(point.x(), point.y());
        try {
            const QgsPointXY moved = transform_->transform(point.x(), point.y());
            point.setX(moved.x());
            point.setY(moved.y());
        } catch (const QgsCsException&) {
            fail(tr("its position cannot be transformed to WGS 84"));
        }
    }
    checkDegrees(point.x(), point.y());
}

std::vector<QgsPoint> PointReader::read(const Row& row) const {
    if (!row.problem.isEmpty())
        fail(row.problem);
    std::vector<QgsPoint> points;
    if (!usesGeometry()) {
        points = fromColumns(row);
    } else if (row.geometry.isEmpty()) {
        fail(tr("its geometry is empty"));
    } else if (row.geometry.type() != GeometryType::Point) {
        fail(tr("its geometry is not a point"));
    } else {
        for (auto vertex = row.geometry.vertices_begin(); vertex != row.geometry.vertices_end(); ++vertex)
            points.push_back(*vertex);
    }
    for (QgsPoint& point : points)
        finish(point);
    return points;
}

std::vector<QgsPoint> PointReader::require(const Row& row) const {
    std::vector<QgsPoint> points = read(row);
    if (points.empty())
        fail(tr("its coordinates are empty"));
    return points;
}

} // namespace ptolemy::plugin
