#pragma once

#include "core/coast/land.h"

namespace ptolemy {

/// Half of Ptolemy's finest step, and about the accuracy of QGIS's world map.
inline constexpr int cellsPerDegree = 24;
inline constexpr int rasterColumns = 360 * cellsPerDegree;
inline constexpr int rasterRows = 180 * cellsPerDegree;

inline int wrappedColumn(int column) {
    return (column % rasterColumns + rasterColumns) % rasterColumns;
}

inline Pair inCells(ModernPoint point) {
    return {(point.lon + 180) * cellsPerDegree, (point.lat + 90) * cellsPerDegree};
}

inline ModernPoint centreOfCell(double column, double row) {
    return {(column + 0.5) / cellsPerDegree - 180, (row + 0.5) / cellsPerDegree - 90};
}

/// The land of the whole globe as runs of cells along the parallels, each with the land mass that it belongs
/// to.
struct LandRaster {
    struct Run {
        int first = 0;
        int end = 0;
        int mass = 0;
    };

    /// Throws Error for a vertex off the globe.
    LandRaster(const std::vector<Polygon>& polygons, Land::Covers covers);

    /// −1 for the sea.
    int massAt(int column, int row) const;
    /// 1 for each cell of land in a square, row by row.
    std::vector<std::uint8_t> cellsFrom(int firstColumn, int firstRow, int side) const;

    /// From south to north; in each, the runs from west to east without overlap.
    std::vector<std::vector<Run>> rows;
    std::vector<Land::Mass> masses;
};

} // namespace ptolemy
