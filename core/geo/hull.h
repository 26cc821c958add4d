#pragma once

#include "core/geo/coordinates.h"

namespace ptolemy {

/// Convex hull in the plane of longitude and latitude. Longitudes must be unwrapped.
class Hull {
public:
    explicit Hull(const std::vector<Pair>& points = {});

    /// True strictly inside, so never for a hull without area.
    bool contains(Pair point) const;
    /// Anticlockwise and not closed; fewer than three if the hull has no area.
    const std::vector<Pair>& corners() const { return corners_; }

private:
    std::vector<Pair> corners_;
};

/// Whether the segment from a to b crosses that from c to d in that plane. To touch is not to cross.
bool segmentsCross(Pair a, Pair b, Pair c, Pair d);

} // namespace ptolemy
