#pragma once

#include "core/text/kind.h"

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ptolemy {

/// A word of a place name, reduced to what Greek, transliterated and Latin spellings have in common:
/// Κολοφών, Kolophon and Colophon all give "colof".
struct Stem {
    std::string letters;
    /// A bit for each letter that occurs, to dismiss unlike stems quickly.
    std::uint32_t alphabet = 0;
    /// Equal for Greek and Latin words of one declension and number; 0 if that is unknown.
    char ending = 0;
    /// Whether it is a word such as "great" or "Julia", which sources add or drop freely. Only readNames()
    /// sets it.
    bool epithet = false;

    bool operator==(const Stem&) const = default;
};

/// What stands between the spaces of a text.
std::vector<std::string> splitAtSpaces(std::string_view text);
/// The words of a text in the letters a to z. The text is UTF-8 in lower case, with accents and breathings
/// removed.
std::vector<std::string> wordsIn(std::string_view text);
/// Of one of these words.
Stem stemOf(const std::string& word);
/// A stem without what inflection and derivation add: that of Natisonos is that of Natiso.
std::string_view rootOf(std::string_view letters);
/// With like sounds merged.
std::string consonantsOf(std::string_view letters);
/// The letters that must change between two stems, of which vowels and like consonants count less.
/// It may be infinity if it exceeds the limit.
double editDistance(std::string_view a, std::string_view b, double limit = INFINITY);

/// From 0 to 1: one minus an edit distance, in which vowels and like consonants are cheap, over the length.
/// Clearly unlike stems give 0.
double likeness(const Stem& a, const Stem& b);

} // namespace ptolemy
