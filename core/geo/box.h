#pragma once

#include "core/geo/coordinates.h"

namespace ptolemy {

/// A rectangle of meridians and parallels in WGS 84.
struct Box {
    ModernPoint southWest;
    ModernPoint northEast;

    ModernPoint centre() const { return asModern(0.5 * (plain(southWest) + plain(northEast))); }
    /// From the centre to its sides.
    Kilometres reach() const;
    Box grown(double km) const;
    /// Its point nearest to this one, with a longitude near that one's.
    ModernPoint nearestTo(ModernPoint point) const;
    /// Of a point that may lie anywhere in it.
    SquareKilometres variance() const { return 1.0 / 3 * squared(reach()); }

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison with 0
    auto operator<=>(const Box&) const = default;
};

/// The smallest box around one or more points.
Box boxAround(const std::vector<ModernPoint>& points);

} // namespace ptolemy
