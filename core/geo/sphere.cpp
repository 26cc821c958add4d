#include "core/geo/sphere.h"

#include <geodesic.h>

#include <algorithm>

namespace ptolemy {
namespace {

const geod_geodesic* wgs84() {
    static const geod_geodesic ellipsoid = [] {
        geod_geodesic made{};
        geod_init(&made, 6378.137, 1 / 298.257223563);
        return made;
    }();
    return &ellipsoid;
}

} // namespace

void sinCosDegrees(double degrees, double& sine, double& cosine) {
    if (!(std::abs(degrees) <= 720))
        degrees = std::remainder(degrees, 360.0);
    const double quarters = std::isnan(degrees) ? 0 : std::rint(degrees / 90);
    const double reduced = (degrees - 90 * quarters) * radiansPerDegree;
    const auto quadrant = static_cast<unsigned>(static_cast<int>(quarters)) & 3U;
    const double s = std::sin(reduced);
    const double c = std::cos(reduced);
    const std::array<double, 5> cycle = {s, c, -s, -c, s};
    sine = cycle[quadrant];
    cosine = cycle[quadrant + 1];
}

Vector3 unitVector(Pair point) {
    Pair sine;
    Pair cosine;
    for (const Axis axis : axes)
        sinCosDegrees(point[axis], sine[axis], cosine[axis]);
    return {cosine.lon * cosine.lat, sine.lon * cosine.lat, sine.lat};
}

Pair directionOf(const Vector3& vector) {
    return {std::atan2(vector[1], vector[0]) / radiansPerDegree,
            std::atan2(vector[2], std::sqrt(square(vector[0]) + square(vector[1]))) / radiansPerDegree};
}

double arcDegrees(Pair a, Pair b) {
    const Vector3 x = unitVector(a);
    const Vector3 y = unitVector(b);
    return 2 * std::atan2(chordKm(x, y), chordKm(x, {-y[0], -y[1], -y[2]})) / radiansPerDegree;
}

Pair kmPerDegreeAt(double lat) {
    return {kmPerDegree * std::max(1e-3, std::abs(std::cos(lat * radiansPerDegree))), kmPerDegree};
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
    std::vector<double> lons;
    lons.reserve(points.size());
    for (const Pair point : points)
        lons.push_back(longitudeNear(point.lon, 0));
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

Pair offsetKm(ModernPoint origin, ModernPoint point) {
    double km = 0;
    double azimuth = 0;
    geod_inverse(wgs84(), origin.lat, origin.lon, point.lat, point.lon, &km, &azimuth, nullptr);
    Pair direction;
    sinCosDegrees(azimuth, direction.lon, direction.lat);
    return km * direction;
}

ModernPoint displaced(ModernPoint origin, Pair km) {
    ModernPoint point;
    geod_direct(wgs84(), origin.lat, origin.lon, std::atan2(km.lon, km.lat) / radiansPerDegree,
                std::hypot(km.lon, km.lat), &point.lat, &point.lon, nullptr);
    point.lon = longitudeNear(point.lon, origin.lon);
    return point;
}

ModernPoint normalised(ModernPoint point) {
    return {longitudeNear(point.lon, 0), std::clamp(point.lat, -90.0, 90.0)};
}

} // namespace ptolemy
