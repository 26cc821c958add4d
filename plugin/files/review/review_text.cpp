#include "plugin/files/review/review_text.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "plugin/files/text.h"

#include <QDateTime>
#include <QUrl>

namespace ptolemy::plugin {
namespace {

QString paragraph(const QString& plain) {
    return plain.isEmpty() ? QString() : "<p>" + plain.toHtmlEscaped() + "</p>";
}

QString coordinatesOf(AncientPoint point) {
    return tr("longitude %1, latitude %2").arg(qs(formatAngle(point.lon)), qs(formatAngle(point.lat)));
}

QString coordinatesOf(ModernPoint point) {
    return QStringLiteral("%1°%2 %3°%4")
        .arg(qs(fixed(std::abs(point.lat), 3)), point.lat < 0 ? "S" : "N", qs(fixed(std::abs(point.lon), 3)),
             point.lon < 0 ? "W" : "E");
}

QString neighboursOf(const Review& review, std::size_t place) {
    const auto linkTo = [&](std::size_t other) {
        return QStringLiteral("<a href=\"%1%2\">").arg(placeScheme).arg(other) +
               review[other].shownName().toHtmlEscaped() + "</a>";
    };
    QStringList parts;
    if (place > 0)
        parts << tr("after %1").arg(linkTo(place - 1));
    if (place + 1 < review.size())
        parts << tr("before %1").arg(linkTo(place + 1));
    return parts.isEmpty() ? QString()
                           : "<p>" + tr("In the text it comes %1.").arg(parts.join(tr(" and "))) + "</p>";
}

QString resultInWords(const ReviewedPlace::Result& result) {
    if (!result.site)
        return tr("It is not identified. It is predicted at %1, and lies within an ellipse of %2 by %3 km "
                  "each way "
                  "with a probability of %4%.")
            .arg(coordinatesOf(result.position), qs(fixed(result.ellipse.major, 0)),
                 qs(fixed(result.ellipse.minor, 0)), qs(fixed(100 * result.probability, 0)));
    const QString offset = offsetInWords(result.position, *result.site);
    if (!result.unit.isEmpty())
        return tr("It belongs to unit %1. Its site lies %2 of where the unit puts it.")
            .arg(result.unit, offset);
    return (result.status == "gross_error"
                ? tr("It contradicts its neighbours. Its site lies %1 of where they put it.")
                : tr("It joins no unit. Its site lies %1 of where its neighbours put it."))
        .arg(offset);
}

QString siteName(const SiteRecord& site) {
    return !site.name.isEmpty() ? site.name
           : site.located       ? coordinatesOf(site.position)
                                : site.id + ' ' + site.uri;
}

QString entryInWords(const Decision& entry) {
    const std::optional<qint64> time = millisecondsIn(entry.time);
    const QString who = entry.author.isEmpty() ? entry.source : entry.author;
    const QString deed = entry.verdict == Verdict::Accepted   ? tr("Accepted %1.").arg(siteName(entry.site))
                         : entry.verdict == Verdict::Rejected ? tr("Rejected %1.").arg(siteName(entry.site))
                                                              : tr("Note:");
    return QStringList{
        (time ? QDateTime::fromMSecsSinceEpoch(*time).toString("yyyy-MM-dd hh:mm") : entry.time) +
            (who.isEmpty() ? QString() : ", " + who + ':'),
        deed, entry.note}
        .join(' ')
        .trimmed();
}

} // namespace

QString offsetInWords(ModernPoint from, ModernPoint to) {
    const Kilometres km = offsetKm(from, to);
    const std::array directions = {"north", "north-east", "east", "south-east",
                                   "south", "south-west", "west", "north-west"};
    const long eighth = std::lround(std::atan2(km.lon, km.lat) / radiansPerDegree / 45) + 8;
    return tr("%1 km %2").arg(qs(fixed(std::hypot(km.lon, km.lat), 0)), tr(directions.at(eighth % 8)));
}

QString conflictInWords(const DecisionLog::Conflict& conflict) {
    return tr("“%1” overrules “%2”").arg(entryInWords(conflict.standing), entryInWords(conflict.overruled));
}

QString placeInWords(const Review& review, std::size_t place) {
    const ReviewedPlace& own = review[place];
    QStringList about = own.names;
    about.removeAll(own.shownName());
    about << own.shownProvince() << own.passage << tr("id %1").arg(own.id);
    about.removeAll(QString());
    QString reading = tr("Ptolemy gives %1.").arg(coordinatesOf(own.readings.front()));
    if (largest(own.used - own.readings.front()) > 1.0 / 120)
        reading += ' ' + tr("Another reading fits better: %1.").arg(coordinatesOf(own.used));
    QString html = "<p><big><b>" + own.shownName().toHtmlEscaped() + "</b></big><br>" +
                   about.join(QStringLiteral(" · ")).toHtmlEscaped() + "</p>" + paragraph(reading) +
                   neighboursOf(review, place);
    if (own.result)
        html += paragraph((resultInWords(*own.result) + ' ' + own.result->remark).trimmed());
    for (const Decision& entry : review.historyOf(place))
        html += "<p><i>" + entryInWords(entry).toHtmlEscaped() + "</i></p>";
    if (!review.conflictsOf(place).empty())
        html += paragraph(tr("These decisions conflict. The later one stands until you decide again."));
    return html;
}

QString siteInWords(const ReviewedSite& site) {
    QStringList state;
    if (site.verdict != Verdict::Open)
        state << (site.verdict == Verdict::Accepted ? tr("accepted") : tr("rejected"));
    if (site.inUse)
        state << tr("used in the last run");
    // A probability is never shown as a certainty.
    state << (!site.matched ? tr("given")
              : site.probability
                  ? tr("machine match, %1%").arg(std::min(99L, std::lround(100 * *site.probability)))
                  : tr("machine match"));
    if (site.site.doubted)
        state << tr("doubted by the gazetteer's editors");
    const QString tag = site.verdict == Verdict::Rejected ? "s" : "b";
    QString html =
        '<' + tag + '>' + siteName(site.site).toHtmlEscaped() + "</" + tag + "> (" + state.join("; ") + ')';
    if (!site.evidence.isEmpty())
        html += "<br>" + site.evidence.toHtmlEscaped();
    if (!site.site.link.isEmpty())
        html += " <a href=\"" + site.site.link.toHtmlEscaped() + "\">" +
                QUrl(site.site.link).host().toHtmlEscaped() + "</a>";
    return html;
}

} // namespace ptolemy::plugin
