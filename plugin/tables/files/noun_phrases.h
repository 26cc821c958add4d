#pragma once

#include <QString>

#include <functional>
#include <vector>

namespace ptolemy::plugin {

/// What an English word does in a clause of the catalogue.
enum class Tag {
    Other,
    Article,
    Of,
    // The nouns.
    Town,
    /// Anything else that may have coordinates.
    Feature,
    /// A feature that is too long for a point, unless the text says which of its points is meant.
    Extended,
    Area,
    Direction,
    Limit,
    Pronoun,
    // The words that part two phrases.
    Comma,
    And,
    Preposition,
    /// The prepositions that say where a line begins and ends.
    From,
    Until,
    Relative,
    /// A verb that brings in a new thing, as in "there is".
    Presenting,
    Verb,
    /// What a river does at one of its points.
    RiverVerb,
    Called,
};

/// How a noun phrase hangs in its clause.
enum class Bond {
    /// It stands by itself, and may be the subject.
    Free,
    /// A second name, or one that may belong to the phrase before it.
    Loose,
    /// A preposition or a verb governs it.
    Governed,
    /// It is part of a relative clause.
    Aside,
};

struct NounPhrase {
    Bond bond = Bond::Free;
    /// The words that link it to the phrase before.
    std::vector<Tag> links = {};
    /// Where those begin in the clause, and where its own words do; -1 if it has none.
    qsizetype from = 0;
    qsizetype start = -1;
    Tag first = Tag::Other;
    Tag last = Tag::Other;
    /// Its first noun, unless a name comes before that.
    Tag noun = Tag::Other;
    bool hasName = false;
    /// Whether its name comes only after "of", as a king's does in "the royal seat of Pandion".
    bool ofName = false;
    bool hasFeature = false;
    /// Whether the text has just called it a town, as in "their city Orsa" and "whose city is Orsa".
    bool isTown = false;

    bool follows(Tag tag) const;
    bool followsVerb() const;
    /// Whether it has a name of its own, and is no nome or sea.
    bool isNamed() const { return hasName && last != Tag::Area && (!ofName || hasFeature); }
};

/// Says whether a word that begins a clause is a name. Any later word is one if it has a capital.
using IsProper = std::function<bool(const QString& word)>;

/// At least one. Only the last may have no words.
std::vector<NounPhrase> nounPhrasesOf(const QString& clause, const IsProper& isProper);

} // namespace ptolemy::plugin
