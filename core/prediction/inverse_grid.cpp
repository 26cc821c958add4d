#include "core/prediction/inverse_grid.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace ptolemy {

InverseGrid::InverseGrid(const Model& model, AncientPoint origin, Pair across, Pair down, Monitor& monitor)
    : meridian_(origin.lon + (across.lon + down.lon) / 2), rows_(cells + 1) {
    for (int turn = 0; turn <= 1 + static_cast<int>(model.data().furtherRotations.size()); ++turn)
        rotations_.push_back(model.data().rotationOf(turn));
    constexpr int samples = 48;
    for (int u = 0; u <= samples; ++u)
        for (int v = 0; v <= samples; ++v) {
            Pair ancient = plain(origin) + 1.0 * u / samples * across + 1.0 * v / samples * down;
            ancient.lat = std::clamp(ancient.lat, -90.0, 90.0);
            image_.cover(plain(model.data().meridians.unwrap(model.toModern(asAncient(ancient)).position)));
        }
    if (!(image_.high.lon > image_.low.lon && image_.high.lat > image_.low.lat))
        throw Error("The map has no extent on the modern map.");

    for (std::size_t row = 0; row <= cells; ++row) {
        parallelFor(cells + 1, [&](std::size_t column) {
            monitor.throwIfCancelled();
            const Pair share = 1.0 / cells * Pair{static_cast<double>(column), static_cast<double>(row)};
            const Preimage found = model.toAncient(asModern(image_.low + share * image_.size()));
            rows_[row][column] = {plain(model.data().corrected(found.position, found.turn)), found.turn,
                                  found.exact || model.turnAt(found.position) == found.turn};
        });
        monitor.progress(0.5 * static_cast<double>(row) / cells);
    }
}

std::optional<AncientPoint> InverseGrid::toAncient(ModernPoint point) const {
    const Pair at = cells * ((plain(point) - image_.low) / image_.size());
    if (!(at.lon >= -0.5 && at.lat >= -0.5 && at.lon <= cells + 0.5 && at.lat <= cells + 0.5))
        return std::nullopt;
    const int column = std::clamp(static_cast<int>(at.lon), 0, cells - 1);
    const int row = std::clamp(static_cast<int>(at.lat), 0, cells - 1);
    const Pair share = at - Pair{static_cast<double>(column), static_cast<double>(row)};
    const Node& nearest = rows_[row + (share.lat > 0.5 ? 1 : 0)][column + (share.lon > 0.5 ? 1 : 0)];
    if (!nearest.valid)
        return std::nullopt;
    const auto along = [&](int r) {
        return (1 - share.lon) * rows_[r][column].corrected + share.lon * rows_[r][column + 1].corrected;
    };
    const AncientPoint corrected = asAncient((1 - share.lat) * along(row) + share.lat * along(row + 1));
    const AncientPoint position = rotations_[nearest.turn].distort(corrected);
    return AncientPoint{longitudeNear(position.lon, meridian_), position.lat};
}

} // namespace ptolemy
