#pragma once

#include "core/geo/coordinates.h"

namespace ptolemy {

/// The line of a river, from its lower end to its head.
using Course = std::vector<ModernPoint>;

/// Indices of the longest path through the shortest tree that joins the points. Of a river that is drawn in
/// pieces, with arms and gaps, that is the main stem.
std::vector<std::size_t> stemThrough(const std::vector<Pair>& points);

/// The same line with no step longer than this.
Course densified(const Course& course, double km);
/// The same line with the fewest vertices that keep it within this distance (Douglas and Peucker).
Course simplified(const Course& course, double km);
double lengthKm(const Course& course);
/// The line must have a vertex.
ModernPoint nearestOn(const Course& course, ModernPoint point);

} // namespace ptolemy
