#pragma once

#include "plugin/records/labels/words.h"

#include <QStringList>

#include <optional>

namespace ptolemy::plugin {

/// What the words of one row say, before the rows around it are asked.
struct CatalogueEntry {
    explicit CatalogueEntry(const QString& words);

    QString text;
    /// The place's name as the edition writes it, without articles, variants and asides. Empty if it has
    /// none.
    QString written;
    /// The names that no preposition governs, in Latin letters and in the case that they stand in.
    QStringList names;
    /// In "Angyra or Ankyra", the second.
    QString otherSpelling;
    /// The name that stands with the word for river, unless the place merely lies on that river.
    QString river;
    /// The river that another edition gives, for a point that names none.
    QString toldRiver;
    /// The names that prepositions govern.
    std::vector<std::pair<Sense, QString>> references;
    std::optional<Sense> part;
    std::optional<Sense> which;
    /// What its first word such as "island" says.
    PlaceKind feature = PlaceKind::Unknown;
    /// Whether its names stand in another case than the nominative.
    bool oblique = false;
    /// Whether "called" stands in such a case, so that its words are torn from a sentence.
    bool fragment = false;
    bool latin = false;
    bool english = false;
    bool mentionsRiver = false;
    /// A town that is known by its island, as in "of the island of Ios, the town".
    bool townOfIsland = false;
    /// Whether its sentence counts on from an earlier row, as in "the fourth, called Sapara".
    bool nextOfSeries = false;
    /// Whether it has nothing but "and".
    bool conjunction = false;

    bool has(Sense sense) const;
    QString reference(Sense preposition) const;

private:
    void readWords();
    void writeName();

    std::vector<EntryWord> words_;
    /// Where the words end that no preposition governs.
    std::size_t headEnd_ = 0;
};

} // namespace ptolemy::plugin
