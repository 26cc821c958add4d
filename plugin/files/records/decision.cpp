#include "plugin/files/records/decision.h"

#include "core/base/error.h"
#include "plugin/files/text.h"

#include <QDateTime>

namespace ptolemy::plugin {

std::string wordFor(Verdict verdict) {
    return verdict == Verdict::Accepted ? "accepted" : verdict == Verdict::Rejected ? "rejected" : "";
}

std::optional<Verdict> verdictIn(const QString& cell) {
    const QString word = cell.trimmed().toLower();
    if (word == "accepted" || word == "accept")
        return Verdict::Accepted;
    if (word == "rejected" || word == "reject")
        return Verdict::Rejected;
    if (word.isEmpty() || word == "open")
        return Verdict::Open;
    // A single letter, a dash or a number may mean either, or nothing.
    if (const std::optional<bool> truth = truthOf(word); truth && word.size() > 1 && word.front().isLetter())
        return *truth ? Verdict::Accepted : Verdict::Rejected;
    return std::nullopt;
}

std::optional<Decision> Decision::read(const RowReader& cell, std::optional<ModernPoint> point) {
    const auto text = [&](const char* column) { return cellText(cell(column)); };
    const std::optional<Verdict> verdict = verdictIn(text("decision"));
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
    try {
        read.site.box = boxInCell(text(siteBoxColumn));
    } catch (const Error&) {
        if (read.undone.isEmpty())
            return std::nullopt;
    }
    // A point that was moved is the user's own, and no longer follows the gazetteer.
    if (const std::vector<SiteRecord> proposed = sitesIn(text("proposed"));
        read.verdict == Verdict::Accepted && point && !proposed.empty() &&
        !samePosition(proposed.front().position, *point)) {
        read.site = {*point, read.site.name};
        read.matched = false;
    }
    const bool readable = verdict && (verdict == Verdict::Open || point || read.site.hasIdentity());
    return readable || !read.undone.isEmpty() ? std::optional(read) : std::nullopt;
}

const QStringList& Decision::columns() {
    static const QStringList names = {"id",          "anc_name", "name",        "decision",  "origin",
                                      "note",        "time",     "undone",      "author",    siteIdColumn,
                                      siteUriColumn, "proposed", "merged_from", "merged_at", siteBoxColumn};
    return names;
}

QVector<QVariant> Decision::values() const {
    const bool decided = verdict != Verdict::Open;
    const QString origin = !decided ? "" : matched ? "matched" : "given";
    const SiteRecord point{site.position};
    const QString proposed = decided && site.located ? cellOfSites({point}) : QString();
    QVector<QVariant> values;
    for (const QString& text : {place, placeName, site.name, qs(wordFor(verdict)), origin, note, time, undone,
                                author, site.id, site.uri, proposed, source, merged, cellOfBox(site.box)})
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

} // namespace ptolemy::plugin
