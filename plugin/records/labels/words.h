#pragma once

#include "core/text/names.h"

#include <QStringList>

#include <vector>

namespace ptolemy::plugin {

/// What a word does in an entry of the catalogue, in Greek, Latin or English.
enum class Sense {
    Name,
    /// Any other word in lower case, such as "great" or "island".
    Common,
    Article,
    ObliqueArticle,
    /// Says nothing of the place, as "called" or "degrees".
    Filler,
    /// "On the one hand", with which a series of points begins, and "its", with which one goes on.
    Opening,
    Continuing,
    And,
    Or,
    Then,
    Legion,
    // Prepositions.
    At,
    From,
    Towards,
    After,
    // The parts of a feature.
    Source,
    Mouth,
    Bend,
    Confluence,
    Branch,
    Middle,
    End,
    Stretch,
    Cape,
    Recess,
    // Which of several parts.
    North,
    East,
    South,
    West,
    First,
    Second,
    Third,
};

inline bool isPreposition(Sense sense) {
    return sense >= Sense::At && sense <= Sense::After;
}
inline bool isPart(Sense sense) {
    return sense >= Sense::Source && sense <= Sense::Recess;
}
inline bool isOrdinalOrDirection(Sense sense) {
    return sense >= Sense::North;
}

struct EntryWord {
    /// In Latin letters.
    QString text;
    /// The same without the dot of an abbreviation.
    QString roman;
    /// In lower case and without marks.
    QString key;
    Sense sense = Sense::Common;
    PlaceKind feature = PlaceKind::Unknown;
    /// Whether a comma or a bracket comes before it.
    bool apart = false;
};

/// The first of a place's names, or the second if the first only puts that into Latin letters.
QString originalOf(const QStringList& names);
std::vector<EntryWord> wordsOfEntry(const QString& text);

} // namespace ptolemy::plugin
