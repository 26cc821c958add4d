#pragma once

#include "core/text/names.h"

namespace ptolemy {

/// The words of a name, as wordsIn() gives them.
using Words = std::vector<std::string>;

/// What a word such as "potamos" or "river" says that the place is. A source, a bend or a fork bears the name
/// of its river, and counts as that.
PlaceKind kindNamedBy(const std::string& word);
/// The same for any ending of the word, and for words such as "khersonesos" that may be the name itself. It
/// tells the parts of a river apart.
PlaceKind kindSuggestedBy(const std::string& word);
/// An article, a conjunction, or a word such as "called", which says nothing of the place.
bool isParticle(const std::string& word);
/// A word such as "or" or "kai", after which another name of the place follows.
bool beginsAnotherName(const std::string& word);
/// A word that many names share and that sources add or drop freely, such as "great", "Julia" or "eastern".
bool isEpithet(const Stem& stem);
/// The Latin word that translates a Greek one, or else the word itself.
const Stem& inLatin(const Stem& stem);

/// One name, split into what the place is called and what it merely lies on or near. "Antiokheia hē epi tou
/// Orontou potamou" has the head "Antiokheia hē" and the reference "tou Orontou potamou".
struct Phrase {
    Words head;
    Words reference = {};
};

/// The title of a legion that is stationed at the place is left out. A Greek phrase that begins with its
/// reference, such as "the end towards Libya", has no head; a Latin one such as "Ad Ficum" is a name.
Phrase phraseOf(Words words);

} // namespace ptolemy
