#pragma once

#include "core/geo/coordinates.h"

namespace ptolemy {

using Vector3 = std::array<double, 3>;

/// Sine and cosine of an angle in degrees, exact at multiples of 90.
void sinCosDegrees(double degrees, double& sine, double& cosine);
Vector3 unitVector(Pair point);
template <IsFrame F>
Vector3 unitVector(PerAxis<double, F> point) {
    return unitVector(plain(point));
}
/// Longitude within ±180 and latitude of a direction.
Pair directionOf(const Vector3& vector);

inline double chordKm(const Vector3& a, const Vector3& b) {
    return earthRadiusKm * std::sqrt(square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]));
}

/// Great-circle distance in degrees of arc.
double arcDegrees(Pair a, Pair b);
template <IsFrame F>
double arcDegrees(PerAxis<double, F> a, PerAxis<double, F> b) {
    return arcDegrees(plain(a), plain(b));
}
/// The same in kilometres, which is much quicker to find than distanceKm().
template <IsFrame F>
double arcKm(PerAxis<double, F> a, PerAxis<double, F> b) {
    return arcDegrees(a, b) * kmPerDegree;
}
/// Kilometres to a degree of longitude and of latitude; the first stays positive at a pole.
Pair kmPerDegreeAt(double lat);
/// Direction of the points' centre of mass, with its longitude near centralMeridian().
Pair centreOf(const std::vector<Pair>& points);
/// The meridian opposite the widest gap in longitude. Unwrapped about it, the points lie in one piece.
double centralMeridian(const std::vector<Pair>& points);

/// Length of the geodesic on the WGS 84 ellipsoid.
double distanceKm(ModernPoint a, ModernPoint b);
/// Kilometres east and north from `origin`, true in distance and azimuth.
Kilometres offsetKm(ModernPoint origin, ModernPoint point);
/// The inverse of offsetKm(). The longitude continues past ±180 rather than jump.
ModernPoint displaced(ModernPoint origin, Kilometres km);
/// The same point with its longitude within ±180; a latitude beyond a pole stops there.
ModernPoint normalised(ModernPoint point);

} // namespace ptolemy
