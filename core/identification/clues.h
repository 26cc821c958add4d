#pragma once

#include <array>
#include <cstddef>
#include <numeric>

namespace ptolemy {

/// What speaks for or against a site being a place. The logarithm of the odds is a weighted sum of these
/// numbers (a conditional logit model), and scripts/fit finds the weights.
struct Clue {
    enum Index : std::size_t {
        // Of the most telling pair of words.
        Edits,         ///< The letters that differ,
        RelativeEdits, ///< and their share of the word.
        Commonness,    ///< The logarithm of the share of the sites that have so like a word.
        OtherDeclension,
        OnlyAnEpithet, ///< The word is one such as "Augusta", and the place has another.
        // Of the other words.
        FurtherWords, ///< The evidence of those that match too.
        SpareWordsOfPlace,
        SpareWordsOfSite,
        SpareEpithets,
        SameReference,  ///< Both lie on or near the same thing, as in "Antioch on the Orontes",
        OtherReference, ///< or on different ones.
        // Of the site.
        FurtherName, ///< It matches by another name than its title.
        SingleName,  ///< It has one name, in a gazetteer that lists several for many sites.
        Attestation, ///< The logarithm of the number of its names.
        Late,        ///< It is first attested centuries after Ptolemy.
        AkinKind,    ///< See KindMatch.
        BesideKind,
        OtherKind,
        // Of its position.
        Constant,
        Miss,      ///< The logarithm of 1 + its squared distance from the prediction, in median misses.
        Vagueness, ///< The logarithm of the prediction's variance, in multiples of (35 km)².
        Crowding,  ///< The logarithm of the sites around it, for 100 km².
        OffGround, ///< It lies far inland though the place is coastal, or off the island of the place's
                   ///< province.
        Count
    };
};

using Clues = std::array<double, Clue::Count>;

inline double weighed(const Clues& clues, const Clues& weights) {
    return std::inner_product(clues.begin(), clues.end(), weights.begin(), 0.0);
}

} // namespace ptolemy
