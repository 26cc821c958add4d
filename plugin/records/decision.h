#pragma once

#include "core/catalogue/place.h"
#include "plugin/records/site.h"
#include "plugin/records/text.h"

#include <QVariant>
#include <QVector>

#include <functional>
#include <optional>
#include <string>

namespace ptolemy::plugin {

/// The last two are on a place, and not on one of its sites: it is not known, or it is a ghost name.
enum class Verdict { Open, Accepted, Rejected, Unknown, NoPlace };
constexpr bool deniesAnySite(Verdict verdict) {
    return verdict >= Verdict::Unknown;
}
/// "accepted", "rejected", "unknown", "no_place" or "".
std::string wordFor(Verdict verdict);
/// What a cell says. It may also say yes or no in one of the usual ways. Empty for any other word.
std::optional<Verdict> verdictIn(const QString& cell);

/// Of an acceptance. Only a possible one gives no control point.
enum class Certainty { Probable, Certain, Possible };
/// "probable", "certain" or "possible".
const char* wordFor(Certainty certainty);
/// An empty cell says probable, and any word of doubt possible. Empty for a word that is not understood.
std::optional<Certainty> certaintyIn(const QString& cell);

/// What a scholar reads in place of the edition's text. What is empty stays as the edition has it.
struct Correction {
    OptionalPair position = {};
    QString name = {};
    /// What the edition had then for the coordinates that are corrected.
    OptionalPair edition = {};
    /// Whether the scholar refuses any conjecture for the edition's coordinates.
    bool asWritten = false;

    bool sameAs(const Correction& other) const {
        return position == other.position && name == other.name && asWritten == other.asWritten;
    }
};

/// What somebody has decided about a site for a place. With the verdict Open it is a correction, a reading, a
/// rival, a mere note, or a site on which nothing is decided.
struct Decision {
    /// The place's id.
    QString place;
    SiteRecord site = {};
    Verdict verdict = Verdict::Open;
    /// Whether a machine proposed the site.
    bool matched = false;
    /// By which a decision for another catalogue is told; it may be empty.
    QString placeName = {};
    QString note = {};
    QString author = {};
    /// In ISO 8601: when it was made, and when it was taken back, if it was.
    QString time = {};
    QString undone = {};
    /// The file that it was merged in from, and when.
    QString mergedFrom = {};
    QString mergedAt = {};
    /// Whether it stands in the table DECISIONS, so that any other table has only a copy.
    bool recorded = false;
    /// Its feature id in a study; 0 until it is saved.
    qint64 number = 0;

    std::optional<Correction> correction = {};
    /// A manuscript's coordinates, which do not replace the edition's. An empty one is as the edition has it.
    std::optional<OptionalPair> reading = {};
    /// Whether it puts on record that somebody has proposed its site.
    bool rival = false;
    /// Whom it follows. Of a reading, its siglum.
    QString source = {};
    /// As it was written. See certaintyIn().
    QString certainty = {};
    /// Equal for the acceptances of one whole list.
    QString batch = {};
    /// Where its point lay before the user dragged it.
    std::optional<ModernPoint> draggedFrom = {};

    bool hasSite() const { return verdict == Verdict::Accepted || verdict == Verdict::Rejected || rival; }
    bool counts() const { return verdict != Verdict::Open && undone.isEmpty(); }
    /// Whether it is a correction, a reading or a rival that has not been undone.
    bool adds() const { return (correction || reading || rival) && undone.isEmpty(); }
    bool isPossible() const {
        return verdict == Verdict::Accepted && certaintyIn(certainty) == Certainty::Possible;
    }

    /// From a row of any table of decisions. Empty if its verdict is unreadable, or has neither a point nor a
    /// site's id.
    static std::optional<Decision> read(const RowReader& cell, std::optional<ModernPoint> point);
    /// The columns of a study's decisions, which all hold text, and its values in them.
    static const QStringList& columns();
    QVector<QVariant> values() const;
};

/// A verdict on a place as a sentence; empty for any other.
QString verdictInWords(Verdict verdict);
/// A correction as a sentence.
QString correctionInWords(const Decision& entry);

/// In ISO 8601 and UTC.
QString timeNow();
QString timeAt(qint64 milliseconds);
/// Since 1970; empty if the text is no time.
std::optional<qint64> millisecondsIn(const QString& time);

} // namespace ptolemy::plugin
