#pragma once

#include "core/catalogue/place.h"
#include "plugin/files/records/site.h"

#include <QVariant>
#include <QVector>

#include <functional>
#include <optional>
#include <string>

namespace ptolemy::plugin {

enum class Verdict { Open, Accepted, Rejected };
/// "accepted", "rejected" or "".
std::string wordFor(Verdict verdict);
/// What a cell says. It may also say yes or no in one of the usual ways. Empty for any other word.
std::optional<Verdict> verdictIn(const QString& cell);

/// What a scholar reads in place of the edition's text. What is empty stays as the edition has it.
struct Correction {
    OptionalPair position = {};
    QString name = {};
    /// What the edition had then for the coordinates that are corrected.
    OptionalPair edition = {};

    bool sameAs(const Correction& other) const { return position == other.position && name == other.name; }
};

/// What somebody has decided about a site for a place. With the verdict Open it is a correction, a rival, a
/// mere note, or a site on which nothing is decided.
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
    QString source = {};
    QString merged = {};
    /// Whether it stands in the table DECISIONS, so that any other table has only a copy.
    bool recorded = false;
    /// Its feature id in a study; 0 until it is saved.
    qint64 number = 0;

    std::optional<Correction> correction = {};
    /// Whether it adds its site to the place's candidates, and who has proposed that.
    bool rival = false;
    QString reference = {};
    /// Equal for the acceptances of one whole list.
    QString batch = {};

    bool hasSite() const { return verdict != Verdict::Open || rival; }
    bool counts() const { return verdict != Verdict::Open && undone.isEmpty(); }

    /// A row's value by the name of its column; NULL if there is no such column.
    using RowReader = std::function<QVariant(const char* column)>;
    /// From a row of any table of decisions. Empty if its verdict is unreadable, or has neither a point nor a
    /// site's id.
    static std::optional<Decision> read(const RowReader& cell, std::optional<ModernPoint> point);
    /// The columns of a table of decisions, which all hold text, and its values in them.
    static const QStringList& columns();
    QVector<QVariant> values() const;
    /// These and the further ones that a study gets when an entry needs them.
    static const QStringList& studyColumns();
    QVector<QVariant> studyValues() const;
};

/// In ISO 8601 and UTC.
QString timeNow();
QString timeAt(qint64 milliseconds);
/// Since 1970; empty if the text is no time.
std::optional<qint64> millisecondsIn(const QString& time);

} // namespace ptolemy::plugin
