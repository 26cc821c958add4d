#pragma once

#include "core/base/lists.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <concepts>
#include <functional>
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
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison with 0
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
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison with 0
    auto operator<=>(const PerAxis&) const = default;
};

struct AncientFrame;
struct ModernFrame;
struct Kilometre;
struct SquareKilometre;
struct SquareDegree;

/// Λ, Φ: degrees in Ptolemy's own reference system.
using AncientPoint = PerAxis<double, AncientFrame>;
/// λ, φ: degrees of WGS 84.
using ModernPoint = PerAxis<double, ModernFrame>;
/// Degrees or pure numbers: a difference, a factor, or a position in geometry that serves both frames.
using Pair = PerAxis<double>;
/// m_λ, m_φ: ancient degrees to one modern degree.
using Scales = Pair;
using Sigmas = PerAxis<ArcMinutes>;
/// Of a longitude and a latitude, in square degrees.
using Variances = PerAxis<double, SquareDegree>;
/// East and north on the ground.
using Kilometres = PerAxis<double, Kilometre>;
using SquareKilometres = PerAxis<double, SquareKilometre>;

template <class Tag>
concept IsFrame = std::is_same_v<Tag, AncientFrame> || std::is_same_v<Tag, ModernFrame>;
template <class Tag>
concept IsMeasure = std::is_same_v<Tag, Kilometre> || std::is_same_v<Tag, SquareKilometre> ||
    std::is_same_v<Tag, SquareDegree>;

template <class Frame>
constexpr Pair plain(const PerAxis<double, Frame>& point) {
    return {point.lon, point.lat};
}
/// The position of each item, as a member or a function gives it.
template <class Items, class Position>
std::vector<Pair> pointsOf(const Items& items, Position position) {
    return eachOf(items, [&](const auto& item) { return plain(std::invoke(position, item)); });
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

/// The larger of the two absolute values.
inline double largest(Pair a) {
    return std::max(std::abs(a.lon), std::abs(a.lat));
}

template <IsFrame F>
constexpr Pair operator-(PerAxis<double, F> a, PerAxis<double, F> b) {
    return plain(a) - plain(b);
}

// A measure adds to its like, is scaled by pure numbers, and divides by its like into pure numbers.
template <IsMeasure M>
constexpr PerAxis<double, M> operator+(PerAxis<double, M> a, PerAxis<double, M> b) {
    return {a.lon + b.lon, a.lat + b.lat};
}
template <IsMeasure M>
constexpr PerAxis<double, M> operator-(PerAxis<double, M> a, PerAxis<double, M> b) {
    return {a.lon - b.lon, a.lat - b.lat};
}
template <IsMeasure M>
constexpr PerAxis<double, M> operator*(double factor, PerAxis<double, M> a) {
    return {factor * a.lon, factor * a.lat};
}
template <IsMeasure M>
constexpr PerAxis<double, M> operator*(Pair factors, PerAxis<double, M> a) {
    return {factors.lon * a.lon, factors.lat * a.lat};
}
template <IsMeasure M>
constexpr Pair operator/(PerAxis<double, M> a, PerAxis<double, M> b) {
    return plain(a) / plain(b);
}
template <IsMeasure M>
constexpr double sum(PerAxis<double, M> a) {
    return a.lon + a.lat;
}
constexpr Variances squared(Pair degrees) {
    return {square(degrees.lon), square(degrees.lat)};
}
constexpr SquareKilometres squared(Kilometres km) {
    return {square(km.lon), square(km.lat)};
}
inline double lengthOf(Kilometres km) {
    return std::sqrt(km.lon * km.lon + km.lat * km.lat);
}

/// The weight of an observation is the inverse of its variance.
constexpr Pair weightOf(Variances variance) {
    return {1 / variance.lon, 1 / variance.lat};
}
constexpr Variances varianceOf(Pair weight) {
    return {1 / weight.lon, 1 / weight.lat};
}

// `rates` are the kilometres to a degree, as from kmPerDegreeAt().
constexpr Kilometres inKm(Pair degrees, Pair rates) {
    return {rates.lon * degrees.lon, rates.lat * degrees.lat};
}
constexpr SquareKilometres inSquareKm(Variances variance, Pair rates) {
    return {rates.lon * rates.lon * variance.lon, rates.lat * rates.lat * variance.lat};
}
constexpr Pair inDegrees(Kilometres km, Pair rates) {
    return plain(km) / rates;
}

/// The longitude of the same meridian within 180 degrees of `centre`.
inline double longitudeNear(double lon, double centre) {
    return std::abs(lon - centre) <= 180 ? lon : centre + std::remainder(lon - centre, 360.0);
}

/// A difference of two positions, taken the short way round.
inline Pair shortest(Pair step) {
    return {longitudeNear(step.lon, 0), step.lat};
}

} // namespace ptolemy
