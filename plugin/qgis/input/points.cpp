#include "plugin/qgis/input/points.h"
#include "plugin/qgis/input/collections.h"
#include "plugin/records/decision.h"
#include "plugin/tables/pairs.h"
#include "plugin/tables/readings.h"

#include <qgsexception.h>

namespace ptolemy::plugin {
namespace {

/// In rectify's main output the geometry is the modern position, and the ancient one is in columns.
bool isRectifiedOutput(const Table& table) {
    const int lon = table.column("lon_rect");
    if (lon < 0 || table.column("lon_used") < 0 || table.column("lat_used") < 0)
        return false;
    return !table.hasGeometry() || std::ranges::all_of(table.rows, [&](const Row& row) {
        return geometryOf(row).isEmpty()
                   ? row.text(lon).isEmpty()
                   : std::abs(geometryOf(row).vertexAt(0).x() - row.text(lon).toDouble()) < 1e-5;
    });
}

QString describe(const Table& table, const AngleColumns& columns) {
    QStringList names;
    for (const int column : columns.parts)
        if (column >= 0)
            names << table.heading(column);
    return names.join(" + ");
}

bool isZero(const QgsPoint& point) {
    return point.x() == 0 && point.y() == 0;
}

bool hasPoints(const Table& table) {
    return QgsWkbTypes::geometryType(wkbTypeOf(table)) == GeometryType::Point ||
           std::ranges::any_of(table.rows,
                               [](const Row& row) { return !pointsIn(geometryOf(row)).isNull(); });
}

} // namespace

void refuseShapes(const Table& table) {
    fail(tr("%1 holds lines or polygons, but points are needed. Make them with QGIS's \"Point on surface\".")
             .arg(table.name));
}

void refuseProjected(const Table& table, const InputSettings& settings) {
    const QgsCoordinateReferenceSystem crs = crsOf(table);
    if (!table.hasGeometry() || !crs.isValid() || crs.isGeographic())
        return;
    for (const Row& row : table.rows)
        if (const QgsRectangle box =
                geometryOf(row).isEmpty() ? QgsRectangle(0, 0, 0, 0) : geometryOf(row).boundingBox();
            std::max(-box.yMinimum(), box.yMaximum()) > 1000 ||
            std::max(-box.xMinimum(), box.xMaximum()) > 1000)
            fail(tr("%1 is in the projected system %2, but Ptolemy's degrees are needed here. %3")
                     .arg(table.name, crs.authid().isEmpty() ? crs.description() : crs.authid(),
                          settings.invertible ? tr("To take a modern layer into his frame, set INVERSE.")
                                              : tr("If it is a modern layer, choose the ancient one; "
                                                   "otherwise reproject it to degrees.")));
}

std::optional<QgsCoordinateTransform> transformToWgs84(const Table& table, const InputSettings& settings) {
    const QgsCoordinateReferenceSystem crs =
        settings.crs.isEmpty() ? crsOf(table) : QgsCoordinateReferenceSystem(settings.crs);
    if (!settings.crs.isEmpty() && !crs.isValid())
        fail(tr("%1 \"%2\" is not a reference system that QGIS knows.")
                 .arg(settings.crsParameter, settings.crs));
    if (!crs.isValid() || crs == wgs84())
        return std::nullopt;
    const QgsCoordinateTransform transform(crs, wgs84(), settings.transforms);
    if (!transform.isValid())
        fail(tr("%1: its reference system cannot be transformed to WGS 84. Assign the layer its true CRS.")
                 .arg(table.name));
    return transform;
}

PointReader::PointReader(Log& log, const Table& table, Frame frame, const InputSettings& settings,
                         Source source) {
    const QString& prefix = settings.prefix;
    PerAxis<int> named{-1, -1};
    for (const Axis axis : axes) {

        if (source != Source::LikeNamed || table.column(settings.angles[axis].heading) >= 0)
            named[axis] = settings.angles[axis].in(table);
        if (named[axis] >= 0 && table.headings().endsWith("lat") && named[axis] < table.width() - 2 &&
            holdsPairs(table, named[axis]))
            named[axis] = -1; // splitPairs() has made two columns of it.
    }
    const bool rectified = named.lon < 0 && named.lat < 0 && isRectifiedOutput(table);
    if (rectified)
        named = frame == Frame::Modern ? PerAxis<int>{table.column("lon_rect"), table.column("lat_rect")}
                                       : PerAxis<int>{table.column("lon_used"), table.column("lat_used")};
    if (!table.hasGeometry() || source == Source::Columns || named.lon >= 0 || named.lat >= 0)
        columns_ = trueReadings(table, findPointColumns(table, frame, named));
    if (columns_.empty() && (!table.hasGeometry() || named.lon >= 0 || named.lat >= 0))
        fail(tr("%1 has no geometry and no columns of longitude and latitude. Name them with %2LON_FIELD and "
                "%2LAT_FIELD. Its columns: %3.")
                 .arg(table.name, prefix, listOf(table.headings())));
    if (columns_.empty() && source != Source::AnyGeometry && !hasPoints(table))
        refuseShapes(table);

    wktStandsIn_ =
        !table.hasGeometry() && !columns_.empty() && columns_.front() == columnsBesideGeometry(table);
    if (frame == Frame::Ancient && usesGeometry())
        refuseProjected(table, settings);
    if (frame == Frame::Modern)
        crsParameter_ = settings.crsParameter;

    // Columns beside a projected geometry are in degrees, unless the user says otherwise.
    const bool modern =
        frame == Frame::Modern || (frame == Frame::Any && usesGeometry() && !crsOf(table).isGeographic());
    if (modern && !rectified && (usesGeometry() || !table.hasGeometry() || !settings.crs.isEmpty()))
        transform_ = transformToWgs84(table, settings);
    const bool projected = transform_ && !transform_->sourceCrs().isGeographic();
    for (const PointColumns& pair : columns_) {
        spellings_.push_back(
            projected || rectified ? Spelling() : chooseSpelling(log, table, pair, frame, settings.numbers));
        log.note(tr("%1: longitude from \"%2\", latitude from \"%3\".")
                     .arg(table.name, describe(table, pair.lon), describe(table, pair.lat)));
    }
    if (const auto count =
            std::ranges::count_if(table.rows, [&](const Row& row) { return takesGeometryOf(row); });
        wktStandsIn_ && count > 0)
        log.note(tr("%1: rows whose columns are empty take their position from WKT: %2.")
                     .arg(table.name)
                     .arg(count));
    if (usesGeometry())
        compareWithCells(log, table, prefix);
    if (frame == Frame::Modern && !prefix.isEmpty())
        setZerosAside(log, table);
}

void PointReader::setZerosAside(Log& log, const Table& table) {
    const int id = findColumn(table, Role::Id);
    QStringList rows;
    for (const Row& row : table.rows) {
        // Reading a whole gazetteer twice would take long.
        if (!takesGeometryOf(row) && std::abs(row.text(columns_.front().lat[Part::Degrees]).toDouble()) > 0)
            continue;
        try {
            if (std::ranges::any_of(read(row), isZero))
                rows << rowName(row, id);
        } catch (const Error&) {
            continue; // the row's faults are reported when it is read
        }
    }
    zeroIsUnknown_ = true;
    if (!rows.isEmpty())
        log.caution(
            tr("%1: 0°, 0° lies in the open ocean, so it is taken to mean that the position is unknown: %2.")
                .arg(table.name, listOf(rows)));
}

void PointReader::compareWithCells(Log& log, const Table& table, const QString& prefix) const {
    constexpr double rounding = 0.012;
    const std::optional<PointColumns> columns = columnsBesideGeometry(table);
    if (!columns)
        return;
    const Spelling spelling = spellingOf(table, *columns);
    const int id = findColumn(table, Role::Id);
    // Which of the two counts in an accepted row of our outputs is for Decisions to find out.
    const int decision = table.column("anc_name") >= 0 ? table.column("decision") : -1;
    QStringList rows;
    for (const Row& row : table.rows) {
        if (verdictIn(row.text(decision)) == Verdict::Accepted)
            continue;
        try {
            const std::optional<double> lon = readAngle(row, columns->lon, spelling, Axis::Lon);
            const std::optional<double> lat = readAngle(row, columns->lat, spelling, Axis::Lat);
            std::vector<QgsPoint> points = read(row);
            if (!points.empty())
                points.push_back(geometryOf(row).vertexAt(0)); // the cells may be in the layer's own system
            if (lon && lat && std::ranges::none_of(points, [&](const QgsPoint& point) {
                    return largest(shortest({point.x() - *lon, point.y() - *lat})) <= rounding;
                }))
                rows << rowName(row, id);
        } catch (const Error&) {
            continue; // cells that are not used may hold anything, and the geometry's faults are reported
                      // later
        }
    }
    if (!rows.isEmpty())
        log.caution(tr("%1: the cells of \"%2\" and \"%3\" disagree with the geometry, which is what counts. "
                       "Move the points with the vertex tool, or name these columns in %4LON_FIELD and "
                       "%4LAT_FIELD. See %5.")
                        .arg(table.name, describe(table, columns->lon), describe(table, columns->lat), prefix,
                             listOf(rows)));
}

void warnOfStrayColumns(Log& log, const Table& table, Frame frame,
                        const std::vector<const PointReader*>& readers) {
    std::vector<PointColumns> used;
    for (const PointReader* reader : readers) {
        if (reader->usesGeometry() || isRectifiedOutput(table))
            return;
        used.insert(used.end(), reader->columns().begin(), reader->columns().end());
    }
    QStringList names;
    QMap<Role, int> counts;
    for (const int column : strayCoordinates(table, frame, used)) {
        names << table.heading(column);
        ++counts[classifyHeading(names.last()).role];
    }
    // Whole pairs are other positions, but any other column may be a missing part of this one.
    if (!names.isEmpty() && 2 * counts[Role::Lon] == names.size() && counts[Role::Lon] == counts[Role::Lat])
        log.note(tr("%1: these further coordinates are not used: %2.").arg(table.name, listOf(names)));
    else if (!names.isEmpty())
        log.caution(tr("%1: these columns look like coordinates or parts of them, but are not used: %2. If "
                       "they belong, name them like lon_min, lat_fraction or lon_variant, or choose them in "
                       "the parameters ending in _FIELD.")
                        .arg(table.name, listOf(names)));
}

std::vector<QgsPoint> PointReader::fromColumns(const Row& row) const {
    std::vector<OptionalPair> pairs;
    OptionalPair first;
    bool partsEmpty = false;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        OptionalPair pair;
        for (const Axis axis : axes) {
            try {
                pair[axis] = readAngle(row, columns_[i][axis], spellings_[i], axis);
            } catch (const Error& error) {
                fail(QStringLiteral("%1: %2").arg(tr(axisName(axis)), error.what()));
            }
            if (!first[axis])
                first[axis] = pair[axis];
        }
        if (pair.lon || pair.lat)
            pairs.push_back(pair);
        partsEmpty = partsEmpty || (columns_[i].lon.split() && !pair.lon && !pair.lat);
    }
    // Decimals that were computed from empty numerals are no position.
    if (partsEmpty && pairs.size() == 1 && pairs.front() == OptionalPair{0.0, 0.0})
        return {};
    std::vector<QgsPoint> points;
    for (const OptionalPair& pair : pairs) {
        if (!first.lon || !first.lat)
            fail(tr("the %1 is empty; give both coordinates or neither")
                     .arg(tr(axisName(first.lon ? Axis::Lat : Axis::Lon))));
        // A recension's column is often filled only where it differs.
        const QgsPoint point(pair.lon.value_or(*first.lon), pair.lat.value_or(*first.lat));
        if (std::find(points.begin(), points.end(), point) == points.end())
            points.push_back(point);
    }
    return points;
}

QString PointReader::recensionOf(const Table& table, const Row& row, const QgsPoint& point) const {
    for (std::size_t i = 0; columns_.size() > 1 && i < columns_.size(); ++i) {
        const auto lon = readAngle(row, columns_[i].lon, spellings_[i], Axis::Lon);
        const auto lat = readAngle(row, columns_[i].lat, spellings_[i], Axis::Lat);
        if ((lon || lat) && lon.value_or(point.x()) == point.x() && lat.value_or(point.y()) == point.y())
            return capitalised(classifyHeading(table.heading(columns_[i].lon[Part::Degrees])).label);
    }
    return {};
}

void PointReader::finish(QgsPoint& point) const {
    if (transform_) {
        if (transform_->sourceCrs().isGeographic() &&
            transform_->sourceCrs().mapUnits() == DistanceUnit::Degrees)
            checkDegrees(point.x(), point.y(), crsParameter_);
        try {
            const QgsPointXY moved = transform_->transform(point.x(), point.y());
            point.setX(moved.x());
            point.setY(moved.y());
        } catch (const QgsCsException&) {
            fail(tr("its position cannot be transformed to WGS 84; check the layer's CRS"));
        }
    }
    checkDegrees(point.x(), point.y(), crsParameter_);
}

std::vector<QgsPoint> PointReader::read(const Row& row) const {
    if (!row.problem.isEmpty())
        fail(row.problem);
    std::vector<QgsPoint> points;
    if (!takesGeometryOf(row)) {
        points = fromColumns(row);
    } else if (const QgsGeometry whole = geometryOf(row); whole.isEmpty()) {
        return points;
    } else if (const QgsGeometry own = pointsIn(whole); own.isNull()) {
        fail(tr("its geometry is not a point; make one with QGIS's \"Point on surface\""));
    } else {
        for (auto vertex = own.vertices_begin(); vertex != own.vertices_end(); ++vertex)
            points.push_back(*vertex);
    }
    for (QgsPoint& point : points)
        finish(point);
    if (zeroIsUnknown_)
        std::erase_if(points, isZero);
    return points;
}

std::vector<QgsPoint> PointReader::require(const Row& row) const {
    std::vector<QgsPoint> points = read(row);
    if (points.empty())
        fail(usesGeometry() ? tr("its geometry is empty") : tr("its coordinates are empty"));
    return points;
}

} // namespace ptolemy::plugin
