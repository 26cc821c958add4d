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

/// What a word such as "potamos" or "river" says that the place is.
enum class Feature { Unknown, River, Mountain, Cape, Island, Harbour, Gulf, Lake };

struct Name {
    /// Without words such as "river", "polis" or "at", unless the name has no others.
    std::vector<Stem> stems;
    /// How many words tell it apart: "Theatre of Teos" has two. Of forms divided by slashes, the longest
    /// counts.
    int words = 0;
    Feature feature = Feature::Unknown;
};

/// The text is UTF-8 in lower case, with accents and breathings removed.
Name parseName(std::string_view text);

/// From 0 to 1: one minus an edit distance, in which vowels and like consonants are cheap, over the length.
/// Clearly unlike stems give 0.
double likeness(const Stem& a, const Stem& b);

} // namespace ptolemy
