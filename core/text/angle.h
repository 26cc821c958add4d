#pragma once

#include "core/geo/coordinates.h"

#include <optional>
#include <string_view>

namespace ptolemy {

/// Two angles that differ by no more are one value, rounded to whole minutes or to two decimals.
inline constexpr double sameAngle = 0.0084;

/// What a bare number such as 58.30 or 58,30 stands for.
enum class Notation {
    Decimal,        ///< 58.3 degrees
    DegreesMinutes, ///< 58°30′; a spreadsheet's 58.3 is the same
};

/// Reads an angle in degrees from UTF-8: a decimal number; degrees, minutes and seconds; fractions;
/// or Greek numerals; each with a sign or a hemisphere letter. With `axis`, the letter must belong to it.
/// Throws Error, quoting the text, for anything else.
double parseAngle(std::string_view text, Notation notation = Notation::Decimal,
                  std::optional<Axis> axis = std::nullopt);

/// A small angle such as a sigma: a bare number is arc minutes, any other notation means what it says.
ArcMinutes parseMinutes(std::string_view text);

} // namespace ptolemy
