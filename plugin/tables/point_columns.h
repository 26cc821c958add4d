#pragma once

#include "plugin/tables/notation.h"

namespace ptolemy::plugin {

/// The pairs of coordinate columns for a frame: one, or one for each recension; none if there are none.
/// `named` are the user's own choice of columns, or −1. Throws Error where the names are ambiguous.
std::vector<PointColumns> findPointColumns(const Table& table, Frame frame, PerAxis<int> named);

/// The columns that look like part of a coordinate in the frame, but are not among `used`.
std::vector<int> strayCoordinates(const Table& table, Frame frame, const std::vector<PointColumns>& used);

/// The columns lon and lat, or their like, that a layer has beside its geometry.
std::optional<PointColumns> columnsBesideGeometry(const Table& table);

} // namespace ptolemy::plugin
