#pragma once

#include "core/validation/cross_validation.h"

namespace ptolemy::plugin {

/// The six methods in common use: GDAL's polynomials of order 1 to 3 and its thin plate spline, linear
/// interpolation in GDAL's Delaunay triangulation, and the shift of the three nearest control points.
std::vector<Peer> georeferencers();

} // namespace ptolemy::plugin
