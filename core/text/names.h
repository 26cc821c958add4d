#pragma once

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

    /// Its first consonants, with like sounds merged. Similar stems mostly share it.
    std::string key() const;
};

/// The stems of a name's words, without words such as "river" or "polis" unless it has no others.
/// The name is UTF-8 in lower case, with accents and breathings removed.
std::vector<Stem> stemsOf(std::string_view name);

/// From 0 to 1: one minus an edit distance, in which vowels and like consonants are cheap, over the length.
/// Clearly unlike stems give 0.
double likeness(const Stem& a, const Stem& b);

} // namespace ptolemy
