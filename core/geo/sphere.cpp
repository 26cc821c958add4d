#include "core/geo/sphere.h"

#include "core/base/lists.h"

#include <geodesic.h>

#include <algorithm>

namespace ptolemy {
namespace {

const geod_geodesic* wgs84() {
    static const geod_geodesic ellipsoid = [] {
        geod_geodesic made{};
        constexpr double majorAxisKm = 6378.137;
        constexpr double flattening = 1 / 298.257223563;
        geod_init(&made, majorAxisKm, flattening);
        return made;
    }();
    return &ellipsoid;
}

/// The sines of 0° to 449°, so that a cosine is found 90 further on.
std::array<double, 450> tabulateSines() {
    std::array<double, 450> table{};
    for (int degrees = 0; degrees < static_cast<int>(table.size()); ++degrees) {
        const int acute = std::min(degrees % 180, 180 - degrees % 180);
        table[degrees] = (degrees % 360 > 180 ? -1 : 1) * std::sin(acute * radiansPerDegree);
    }
    return table;
}

/// The same as atan2, at half the cost in the half-plane that holds nearly all of Ptolemy's world.
double angleOf(double y, double x) {
    return (x > 0 ? std::atan(y / x) : std::atan2(y, x)) / radiansPerDegree;
}

} // namespace

// Whole degrees come from a table. For the rest, less than a degree, short series reach full precision.
// std::sin would differ in the last bits, which decide between equally near control points of a stored model.
void sinCosDegrees(double degrees, double& sine, double& cosine) {
    static const std::array<double, 450> wholeSines = tabulateSines();
    if (!(std::abs(degrees) <= 720))
        degrees = std::remainder(degrees, 360.0);
    const int whole = std::isnan(degrees) ? 0 : static_cast<int>(degrees);
    const double x = (degrees - whole) * radiansPerDegree;
    const double xx = x * x;
    const double s = x * (1 - xx * (1.0 / 6 - xx * (1.0 / 120 - xx * (1.0 / 5040))));
    const double c = 1 - xx * (0.5 - xx * (1.0 / 24 - xx * (1.0 / 720)));
    const int index = (whole + 720) % 360;
    sine = wholeSines[index] * c + wholeSines[index + 90] * s;
    cosine = wholeSines[index + 90] * c - wholeSines[index] * s;
}

Vector3 unitVector(Pair point) {
    Pair sine;
    Pair cosine;
    for (const Axis axis : axes)
        sinCosDegrees(point[axis], sine[axis], cosine[axis]);
    return {cosine.lon * cosine.lat, sine.lon * cosine.lat, sine.lat};
}

Pair directionOf(const Vector3& vector) {
    return {angleOf(vector[1], vector[0]),
            angleOf(vector[2], std::sqrt(square(vector[0]) + square(vector[1])))};
}

double arcDegrees(Pair a, Pair b) {
    const Vector3 x = unitVector(a);
    const Vector3 y = unitVector(b);
    return 2 * std::atan2(chordKm(x, y), chordKm(x, {-y[0], -y[1], -y[2]})) / radiansPerDegree;
}

Pair kmPerDegreeAt(double lat) {
    constexpr double leastCosine = 1e-3; // keeps divisions by it finite at a pole
    return {kmPerDegree * std::max(leastCosine, std::abs(std::cos(lat * radiansPerDegree))), kmPerDegree};
}

Pair centreOf(const std::vector<Pair>& points) {
    Vector3 total{};
    for (const Pair point : points) {
        const Vector3 vector = unitVector(point);
        for (std::size_t i = 0; i < total.size(); ++i)
            total[i] += vector[i];
    }
    const Pair centre = directionOf(total);
    return {longitudeNear(centre.lon, centralMeridian(points)), centre.lat};
}

double centralMeridian(const std::vector<Pair>& points) {
    if (points.empty())
        return 0;
    const auto [west, east] = std::minmax_element(points.begin(), points.end());
    if (east->lon - west->lon <= 180)
        return (west->lon + east->lon) / 2;
    std::vector<double> lons = eachOf(points, [](Pair point) { return longitudeNear(point.lon, 0); });
    std::sort(lons.begin(), lons.end());
    double widest = lons.front() + 360 - lons.back();
    double centre = (lons.front() + lons.back()) / 2;
    for (std::size_t i = 1; i < lons.size(); ++i)
        if (lons[i] - lons[i - 1] > widest) {
            widest = lons[i] - lons[i - 1];
            centre = (lons[i] + lons[i - 1]) / 2 + 180;
        }
    return centre;
}

double distanceKm(ModernPoint a, ModernPoint b) {
    double km = 0;
    geod_inverse(wgs84(), a.lat, a.lon, b.lat, b.lon, &km, nullptr, nullptr);
    return km;
}

Kilometres offsetKm(ModernPoint origin, ModernPoint point) {
    double km = 0;
    double azimuth = 0;
    geod_inverse(wgs84(), origin.lat, origin.lon, point.lat, point.lon, &km, &azimuth, nullptr);
    Pair direction;
    sinCosDegrees(azimuth, direction.lon, direction.lat);
    return {km * direction.lon, km * direction.lat};
}

ModernPoint displaced(ModernPoint origin, Kilometres km) {
    ModernPoint point;
    geod_direct(wgs84(), origin.lat, origin.lon, std::atan2(km.lon, km.lat) / radiansPerDegree, lengthOf(km),
                &point.lat, &point.lon, nullptr);
    point.lon = longitudeNear(point.lon, origin.lon);
    return point;
}

ModernPoint normalised(ModernPoint point) {
    return {longitudeNear(point.lon, 0), std::clamp(point.lat, -90.0, 90.0)};
}

} // namespace ptolemy
