#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ptolemy {

inline bool among(char32_t c, std::u32string_view set) {
    return set.find(c) != std::u32string_view::npos;
}

/// Whether the text holds a Greek letter or fraction sign.
bool looksGreek(std::u32string_view text);

/// Whole degrees in Milesian numerals followed by unit fractions: "ιβ 𐅵 γ" is 12 + 1/2 + 1/3.
/// Empty if the text is no such number.
std::optional<double> parseGreekNumeral(std::u32string_view text);

/// A non-negative angle to the nearest twelfth of a degree as Ptolemy writes it, in UTF-8.
/// Empty from 1000 degrees on.
std::string formatGreekNumeral(double degrees);

} // namespace ptolemy
