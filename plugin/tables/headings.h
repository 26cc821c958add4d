#pragma once

#include <QString>

#include <cstdint>

namespace ptolemy::plugin {

enum class Role : std::uint8_t {
    None,
    Id,
    Name,
    OtherNames,
    Lon,
    Lat,
    SigmaLon,
    SigmaLat,
    Province,
    Type,
    Wkt,
    /// Only "min" or the like, which belongs to the coordinate column before it.
    Part,
};
enum class Frame : std::uint8_t { Any, Ancient, Modern };
enum class Part : std::uint8_t {
    Degrees,
    Minutes,
    Seconds,
    Hemisphere,
    Fraction,
    /// Flags that are true for south or west, and for north or east.
    Negative,
    Positive,
};
inline constexpr std::size_t partCount = 7;

/// What a column's name says about its content.
struct Heading {
    Role role = Role::None;
    Frame frame = Frame::Any;
    Part part = Part::Degrees;
    /// The words that are left, such as "omega" in lon_omega.
    QString label = {};
    /// A name such as x or "no", which gives way to a clearer one.
    bool weak = false;
};

/// Knows the usual names in the larger languages of Europe, in any case and with any separators.
Heading classifyHeading(const QString& name);
/// Whether a label names a recension, an edition or a numbered variant.
bool namesRecension(const QString& label);

} // namespace ptolemy::plugin
