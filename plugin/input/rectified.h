#pragma once

#include "core/geo/ellipse.h"
#include "plugin/files/records/decision.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// Of a row that has no coordinates.
inline constexpr const char* unlocatedStatus = "no_coordinates";

/// A row of rectify's OUTPUT, read back from whatever format it was stored in.
struct RectifiedRow {
    const Row* row = nullptr;
    QString id;
    QString status;
    QString match;
    AncientPoint used;
    ModernPoint rectified;
    /// The position of the chosen candidate.
    std::optional<ModernPoint> modern;
    Ellipse ellipse;
    double probability = 0;
    /// Whether a machine proposed the candidate.
    bool matched = false;
    std::vector<Decision> decisions = {};
};

/// Without the rows that have no coordinates. Throws Error, naming the column or the rows, if the table is
/// not such an output.
std::vector<RectifiedRow> readRectified(const Monitor& monitor, const Table& table);

} // namespace ptolemy::plugin
