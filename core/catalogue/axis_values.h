#pragma once

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/coordinates.h"

namespace ptolemy {

/// The longitudes or the latitudes of the points.
inline std::vector<double> valuesAlong(Axis axis, const std::vector<Pair>& points) {
    return eachOf(points, [axis](Pair point) { return point[axis]; });
}

inline Pair medianByAxis(const std::vector<Pair>& points) {
    return {median(valuesAlong(Axis::Lon, points)), median(valuesAlong(Axis::Lat, points))};
}

inline Pair robustSigmaByAxis(const std::vector<Pair>& points, Pair centre) {
    return {robustSigma(valuesAlong(Axis::Lon, points), centre.lon),
            robustSigma(valuesAlong(Axis::Lat, points), centre.lat)};
}

} // namespace ptolemy
