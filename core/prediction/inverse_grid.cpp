#include "core/prediction/inverse_grid.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace ptolemy {

InverseGrid::InverseGrid(const Model& model, AncientPoint origin, Pair across, Pair down, Monitor& monitor)
    : rows_(cells + 1) {
    constexpr int samples = 48;
    for (int u = 0; u <= samples; ++u)
        for (int v = 0; v <= samples; ++v) {
            Pair ancient = plain(origin) + 1.0 * u / samples * across + 1.0 * v / samples * down;
            ancient.lat = std::clamp(ancient.lat, -90.0, 90.0);
            const ModernPoint modern =
                model.data().meridians.unwrap(model.toModern(asAncient(ancient)).position);
            for (const Axis axis : axes) {
                low_[axis] = std::min(low_[axis], modern[axis]);
                high_[axis] = std::max(high_[axis], modern[axis]);
            }
        }
    if (!(high_.lon > low_.lon && high_.lat > low_.lat))
        throw Error("The map has no extent on the modern map.");

    const double middle = origin.lon + (across.lon + down.lon) / 2;
    for (std::size_t row = 0; row <= cells; ++row) {
        parallelFor(cells + 1, [&](std::size_t column) {
            monitor.throwIfCancelled();
            const Pair share = 1.0 / cells * Pair{static_cast<double>(column), static_cast<double>(row)};
            const Preimage found = model.toAncient(asModern(low_ + share * (high_ - low_)));
            rows_[row][column] = {{longitudeNear(found.position.lon, middle), found.position.lat},
                                  found.turned,
                                  found.exact || model.turned(found.position) == found.turned};
        });
        monitor.progress(0.5 * static_cast<double>(row) / cells);
    }
}

std::optional<AncientPoint> InverseGrid::toAncient(ModernPoint point) const {
    const Pair at = cells * ((plain(point) - low_) / (high_ - low_));
    if (!(at.lon >= -0.5 && at.lat >= -0.5 && at.lon <= cells + 0.5 && at.lat <= cells + 0.5))
        return std::nullopt;
    const int column = std::clamp(static_cast<int>(at.lon), 0, cells - 1);
    const int row = std::clamp(static_cast<int>(at.lat), 0, cells - 1);
    Pair position;
    for (const int up : {0, 1})
        for (const int right : {0, 1}) {
            const Node& node = rows_[row + up][column + right];
            if (!node.valid || node.turned != rows_[row][column].turned)
                return std::nullopt;
            position = position + (right == 1 ? at.lon - column : column + 1 - at.lon) *
                                      (up == 1 ? at.lat - row : row + 1 - at.lat) * node.position;
        }
    return asAncient(position);
}

} // namespace ptolemy
