#pragma once

#include "plugin/qgis/input/conversions.h"
#include "plugin/qgis/input/input_settings.h"
#include "plugin/tables/point_columns.h"

#include <qgscoordinatetransform.h>

namespace ptolemy::plugin {

/// Reads the positions in a table's rows, from its geometry or else from its coordinate columns.
/// Ancient degrees are taken at face value; modern positions are transformed to WGS 84.
class PointReader {
public:
    enum class Source {
        Usual,
        Columns,     ///< Passes over the geometry if there are columns.
        AnyGeometry, ///< For a caller that reads lines and polygons itself.
        LikeNamed,   ///< For a second table, which need not have the columns that the parameters name.
    };

    /// Throws Error if the table has no coordinates.
    PointReader(Log& log, const Table& table, Frame frame, const InputSettings& settings,
                Source source = Source::Usual);

    /// One point for each recension or part of a multipoint, with Z and M; none if the cells or the geometry
    /// are empty. Throws Error with the cause.
    std::vector<QgsPoint> read(const Row& row) const;
    /// The same, but a row without a position is an error too.
    std::vector<QgsPoint> require(const Row& row) const;

    /// What the heading of the columns that give this one of the row's points calls it, such as "omega". It
    /// is empty unless the table has several recensions side by side.
    QString recensionOf(const Table& table, const Row& row, const QgsPoint& point) const;

    bool usesGeometry() const { return columns_.empty(); }
    bool takesGeometryOf(const Row& row) const {
        return usesGeometry() || (wktStandsIn_ && !row.wkb.isEmpty());
    }
    const std::vector<PointColumns>& columns() const { return columns_; }

private:
    std::vector<QgsPoint> fromColumns(const Row& row) const;
    void finish(QgsPoint& point) const;
    void setZerosAside(Log& log, const Table& table);
    void compareWithCells(Log& log, const Table& table, const QString& prefix) const;

    std::vector<PointColumns> columns_;
    std::vector<Spelling> spellings_;
    /// For a table without geometry, whose rows may have WKT in place of their columns.
    bool wktStandsIn_ = false;
    /// Tables of sites write 0°, 0° for a position that they do not know.
    bool zeroIsUnknown_ = false;
    QString crsParameter_;
    std::optional<QgsCoordinateTransform> transform_;
};

/// For a table of lines or polygons where points are needed.
[[noreturn]] void refuseShapes(const Table& table);
/// Throws Error if a layer that should be in the ancient frame is a projected one.
void refuseProjected(const Table& table, const InputSettings& settings);
/// Of the columns that look like coordinates in the frame and that none of the table's readers uses.
void warnOfStrayColumns(Log& log, const Table& table, Frame frame,
                        const std::vector<const PointReader*>& readers);

/// From the table's CRS, or the one that overrides it, to WGS 84; empty if nothing is to be done.
std::optional<QgsCoordinateTransform> transformToWgs84(const Table& table, const InputSettings& settings);

} // namespace ptolemy::plugin
