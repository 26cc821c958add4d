#pragma once

#include "core/geo/coordinates.h"

#include <vector>

namespace ptolemy {

/// The longitudes or the latitudes of the points.
inline std::vector<double> valuesAlong(Axis axis, const std::vector<Pair>& points) {
    std::vector<double> values;
    values.reserve(points.size());
    for (const Pair point : points)
        values.push_back(point[axis]);
    return values;
}

} // namespace ptolemy
