#include "plugin/records/decision.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/text/angle.h"
#include "plugin/records/text.h"

#include <QDateTime>
#include <QRegularExpression>

namespace ptolemy::plugin {

namespace {

constexpr const char* correctedWord = "corrected";
constexpr const char* asWrittenWord = "as_written";
constexpr const char* readingWord = "reading";
constexpr const char* rivalWord = "rival";

/// Throws Error for a cell that is no angle.
Correction correctionIn(const RowReader& cell) {
    const auto angle = [&](const char* column, Axis axis) -> std::optional<double> {
        const QString text = cellText(cell(column));
        if (text.isEmpty())
            return std::nullopt;
        const double degrees = parseAngle(text.toStdString(), Notation::Decimal, axis);
        if (std::abs(degrees) > (axis == Axis::Lon ? 360 : 90))
            throw Error("The angle is not on the globe.");
        return degrees;
    };
    return {{angle("new_lon", Axis::Lon), angle("new_lat", Axis::Lat)},
            cellText(cell("new_name")),
            {angle("old_lon", Axis::Lon), angle("old_lat", Axis::Lat)}};
}

} // namespace

std::string wordFor(Verdict verdict) {
    constexpr std::array words = {"", "accepted", "rejected", "unknown", "no_place"};
    return words.at(static_cast<std::size_t>(verdict));
}

const char* wordFor(Certainty certainty) {
    constexpr std::array words = {"probable", "certain", "possible"};
    return words.at(static_cast<std::size_t>(certainty));
}

std::optional<Certainty> certaintyIn(const QString& cell) {
    // No doubt that was typed in other words may make a control point.
    static const QRegularExpression doubt(R"(\?|possibl|perhaps|maybe|doubt|uncertain|less.certain)");
    const QString words = cell.normalized(QString::NormalizationForm_KC).trimmed().toLower();
    if (words.contains(doubt))
        return Certainty::Possible;
    if (words.startsWith("certain"))
        return Certainty::Certain;
    return words.isEmpty() || words.startsWith("probabl") ? std::optional(Certainty::Probable) : std::nullopt;
}

std::optional<Verdict> verdictIn(const QString& cell) {
    const QString word = cell.trimmed().toLower();
    if (word == "accepted" || word == "accept")
        return Verdict::Accepted;
    if (word == "rejected" || word == "reject")
        return Verdict::Rejected;
    if (word == "unknown" || word == "not known")
        return Verdict::Unknown;
    if (word == "no_place" || word == "no place" || word == "not a place")
        return Verdict::NoPlace;
    if (word.isEmpty() || word == "open")
        return Verdict::Open;
    // A single letter, a dash or a number may mean either, or nothing.
    if (const std::optional<bool> truth = truthOf(word); truth && word.size() > 1 && word.front().isLetter())
        return *truth ? Verdict::Accepted : Verdict::Rejected;
    return std::nullopt;
}

std::optional<Decision> Decision::read(const RowReader& cell, std::optional<ModernPoint> point) {
    const auto text = [&](const char* column) { return cellText(cell(column)); };
    const QString word = text("decision").toLower();
    const std::optional<Verdict> verdict =
        QStringList{correctedWord, asWrittenWord, readingWord, rivalWord}.contains(word) ? Verdict::Open
                                                                                         : verdictIn(word);
    Decision read{idText(cell("id")),
                  {point.value_or(ModernPoint()), text("name"), idText(cell(siteIdColumn)),
                   text(siteUriColumn), point.has_value()},
                  verdict.value_or(Verdict::Open),
                  text("origin").compare("matched", Qt::CaseInsensitive) == 0,
                  text("anc_name"),
                  text("note"),
                  text("author"),
                  text("time"),
                  text("undone"),
                  text("merged_from"),
                  text("merged_at")};
    read.rival = word == rivalWord;
    read.source = text("source");
    read.certainty = text("certainty");
    read.batch = text("batch");
    read.site.names = text("site_names").split('|', Qt::SkipEmptyParts);
    read.site.doubted = truthOf(text("site_doubted")).value_or(false);
    try {
        if (word == correctedWord)
            read.correction = correctionIn(cell);
        else if (word == readingWord)
            read.reading = correctionIn(cell).position;
        else if (word == asWrittenWord)
            read.correction = {.name = text("new_name"), .asWritten = true};
        read.site.box = boxInCell(text(siteBoxColumn));
    } catch (const Error&) {
        if (read.undone.isEmpty())
            return std::nullopt;
    }
    if (deniesAnySite(read.verdict)) {
        read.site = {.position = {}, .located = false};
        return read;
    }
    // A point that was moved is the user's own, and no longer follows the gazetteer.
    if (const std::vector<SiteRecord> proposed = sitesIn(text("proposed"));
        point && !proposed.empty() && !samePosition(proposed.front().position, *point)) {
        read.draggedFrom = proposed.front().position;
        if (read.verdict == Verdict::Accepted) {
            read.site = {*point, read.site.name};
            read.matched = false;
        }
    }
    const bool readable = verdict && (!read.hasSite() || point || (!read.rival && read.site.hasIdentity())) &&
                          (!read.reading || (*read.reading != OptionalPair() && !read.source.isEmpty()));
    return readable || !read.undone.isEmpty() ? std::optional(read) : std::nullopt;
}

const QStringList& Decision::columns() {
    static const QStringList names = {
        "id",          "anc_name",   "name",         "decision",    "origin",   "note",        "time",
        "undone",      "author",     siteIdColumn,   siteUriColumn, "proposed", "merged_from", "merged_at",
        siteBoxColumn, "site_names", "site_doubted", "source",      "batch",    "certainty",   "new_name",
        "new_lon",     "new_lat",    "old_lon",      "old_lat"};
    return names;
}

QVector<QVariant> Decision::values() const {
    const QString word = correction ? (correction->asWritten ? asWrittenWord : correctedWord)
                         : reading  ? readingWord
                         : rival    ? rivalWord
                                    : qs(wordFor(verdict));
    const QString origin = !hasSite() ? "" : matched ? "matched" : "given";
    const SiteRecord first{draggedFrom.value_or(site.position)};
    const QString proposed = hasSite() && site.located ? cellOfSites({first}) : QString();
    const Correction own = correction.value_or(Correction{reading.value_or(OptionalPair())});
    QStringList texts{place,
                      placeName,
                      site.name,
                      word,
                      origin,
                      note,
                      time,
                      undone,
                      author,
                      site.id,
                      site.uri,
                      proposed,
                      mergedFrom,
                      mergedAt,
                      cellOfBox(site.box),
                      site.names.join('|'),
                      site.doubted ? "true" : "",
                      source,
                      batch,
                      certainty,
                      own.name};
    for (const std::optional<double>& degrees :
         {own.position.lon, own.position.lat, own.edition.lon, own.edition.lat})
        texts << (degrees ? cellText(*degrees) : QString());
    QVector<QVariant> values;
    for (const QString& text : std::as_const(texts))
        values << (text.isEmpty() ? QVariant() : QVariant(text));
    return values;
}

QString timeNow() {
    return timeAt(QDateTime::currentMSecsSinceEpoch());
}

QString timeAt(qint64 milliseconds) {
    return QDateTime::fromMSecsSinceEpoch(milliseconds).toUTC().toString(Qt::ISODateWithMs);
}

std::optional<qint64> millisecondsIn(const QString& time) {
    // GDAL and spreadsheets write slashes and a space.
    const QDateTime moment =
        QDateTime::fromString(QString(time).replace('/', '-').replace(' ', 'T'), Qt::ISODateWithMs);
    return moment.isValid() ? std::optional(moment.toMSecsSinceEpoch()) : std::nullopt;
}

QString verdictInWords(Verdict verdict) {
    return verdict == Verdict::Unknown   ? tr("Its site is held to be unknown.")
           : verdict == Verdict::NoPlace ? tr("It is held to be no place, but a ghost name.")
                                         : QString();
}

QString correctionInWords(const Decision& entry) {
    const Correction correction = entry.correction.value_or(Correction());
    QStringList parts;
    if (!correction.name.isEmpty())
        parts << tr("the name to %1, where the edition has %2").arg(correction.name, entry.placeName);
    for (const Axis axis : axes)
        if (const std::optional<double> value = correction.position[axis], old = correction.edition[axis];
            value)
            parts << tr("the %1 to %2").arg(tr(axisName(axis)), qs(formatAngle(*value))) +
                         (old ? tr(", where the edition has %1").arg(qs(formatAngle(*old))) : QString());
    const QString corrected = ifAny(tr("Corrected %1."), parts.join(tr(", and ")));
    if (correction.asWritten)
        return (tr("Refused the conjecture, and kept the edition's coordinates.") + ' ' + corrected)
            .trimmed();
    return parts.isEmpty() ? tr("Went back to the edition's text.") : corrected;
}

} // namespace ptolemy::plugin
