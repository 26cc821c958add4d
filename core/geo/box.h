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

/// The least and the greatest coordinates of some points, in either frame.
struct Bounds {
    Pair low{INFINITY, INFINITY};
    Pair high{-INFINITY, -INFINITY};

    void cover(Pair point);
    Pair size() const { return high - low; }
    Pair middle() const { return 0.5 * (low + high); }
};

/// The smallest box around one or more points.
Box boxAround(const std::vector<ModernPoint>& points);

} // namespace ptolemy
