#pragma once

#include <array>
#include <cmath>
#include <compare>
#include <numbers>
#include <optional>
#include <tuple>
#include <vector>

namespace ptolemy {

// A bare double that holds an angle is in degrees. Sigmas and residuals are ArcMinutes.

inline constexpr double radiansPerDegree = std::numbers::pi / 180;
inline constexpr double earthRadiusKm = 6371.0088;
inline constexpr double kmPerDegree = earthRadiusKm * radiansPerDegree;

struct ArcMinutes {
    double value = 0;

    static constexpr ArcMinutes fromDegrees(double degrees) { return {degrees * 60}; }
    constexpr double degrees() const { return value / 60; }
    auto operator<=>(const ArcMinutes&) const = default;
};

enum class Axis { Lon, Lat };
inline constexpr std::array<Axis, 2> axes = {Axis::Lon, Axis::Lat};

constexpr const char* axisName(Axis axis) {
    return axis == Axis::Lon ? "longitude" : "latitude";
}

/// One value for longitude and one for latitude. `Frame` only keeps types apart.
template <class T, class Frame = void>
struct PerAxis {
    T lon{};
    T lat{};

    constexpr T& operator[](Axis axis) { return axis == Axis::Lon ? lon : lat; }
    constexpr const T& operator[](Axis axis) const { return axis == Axis::Lon ? lon : lat; }
    auto operator<=>(const PerAxis&) const = default;
};

struct AncientFrame;
struct ModernFrame;

/// Λ, Φ: degrees in Ptolemy's own reference system.
using AncientPoint = PerAxis<double, AncientFrame>;
/// λ, φ: degrees of WGS 84.
using ModernPoint = PerAxis<double, ModernFrame>;
/// A difference, a factor, or a position in geometry that serves both frames.
using Pair = PerAxis<double>;
/// m_λ, m_φ: ancient degrees to one modern degree.
using Scales = Pair;
using Sigmas = PerAxis<ArcMinutes>;

template <class Frame>
constexpr Pair plain(const PerAxis<double, Frame>& point) {
    return {point.lon, point.lat};
}
constexpr AncientPoint asAncient(Pair point) {
    return {point.lon, point.lat};
}
constexpr ModernPoint asModern(Pair point) {
    return {point.lon, point.lat};
}

constexpr Pair operator+(Pair a, Pair b) {
    return {a.lon + b.lon, a.lat + b.lat};
}
constexpr Pair operator-(Pair a, Pair b) {
    return {a.lon - b.lon, a.lat - b.lat};
}
constexpr Pair operator*(Pair a, Pair b) {
    return {a.lon * b.lon, a.lat * b.lat};
}
constexpr Pair operator/(Pair a, Pair b) {
    return {a.lon / b.lon, a.lat / b.lat};
}
constexpr Pair operator*(double factor, Pair a) {
    return {factor * a.lon, factor * a.lat};
}
constexpr double sum(Pair a) {
    return a.lon + a.lat;
}
constexpr double square(double value) {
    return value * value;
}

/// The longitude of the same meridian within 180 degrees of `centre`.
inline double longitudeNear(double lon, double centre) {
    return std::abs(lon - centre) <= 180 ? lon : centre + std::remainder(lon - centre, 360.0);
}

} // namespace ptolemy
