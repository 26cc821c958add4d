#pragma once

#include "core/geo/ellipse.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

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
};

/// Throws Error, naming the column or the rows, if the table is not such an output.
std::vector<RectifiedRow> readRectified(const Monitor& monitor, const Table& table);

} // namespace ptolemy::plugin
