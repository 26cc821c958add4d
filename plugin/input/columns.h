#pragma once

#include "core/geo/coordinates.h"
#include "plugin/files/tables/headings.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// The best column for a role, or −1. Columns that name the other frame are passed over.
int findColumn(const Table& table, Role role, Frame frame = Frame::Any);
/// The column that a parameter names, or else the best for the role.
int columnFor(const Run& run, const Table& table, const QString& parameter, Role role, Frame frame);
/// All columns with the role, in the table's order.
std::vector<int> findColumns(const Table& table, Role role);

/// The columns that make up one angle, indexed by Part; −1 for those that it lacks.
struct AngleColumns {
    std::array<int, partCount> parts{-1, -1, -1, -1, -1, -1, -1};

    int operator[](Part part) const { return parts[static_cast<std::size_t>(part)]; }
    int& operator[](Part part) { return parts[static_cast<std::size_t>(part)]; }
    bool has(int column) const { return std::find(parts.begin(), parts.end(), column) != parts.end(); }
    auto operator<=>(const AngleColumns&) const = default;
};
using PointColumns = PerAxis<AngleColumns>;

/// The pairs of coordinate columns for a frame: one, or one for each recension; none if there are none.
/// `named` are the user's own choice of columns, or −1. Throws Error where the names are ambiguous.
std::vector<PointColumns> findPointColumns(const Table& table, Frame frame, PerAxis<int> named);

/// The columns that look like part of a coordinate in the frame, but are not among `used`.
std::vector<int> strayCoordinates(const Table& table, Frame frame, const std::vector<PointColumns>& used);

/// The columns lon and lat, or their like, that a layer has beside its geometry.
std::optional<PointColumns> columnsBesideGeometry(const Table& table);

} // namespace ptolemy::plugin
