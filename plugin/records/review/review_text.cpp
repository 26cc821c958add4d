#include "plugin/records/review/review_text.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "plugin/records/text.h"

#include <QDateTime>
#include <QUrl>

namespace ptolemy::plugin {
namespace {

QString paragraph(const QString& plain) {
    return plain.isEmpty() ? QString() : "<p>" + plain.toHtmlEscaped() + "</p>";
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

QString resultInWords(const ReviewedPlace& place) {
    const auto used =
        std::find_if(place.candidates.begin(), place.candidates.end(), std::mem_fn(&CandidateRecord::inUse));
    const Ellipse ellipse = place.roundedEllipse();
    if (used == place.candidates.end())
        return (place.grade < Grade::Perhaps ? QString() : tr("It is not identified in this study.") + ' ') +
               tr("It is predicted at %1, and lies within an ellipse of %2 by %3 km each way with a "
                  "probability of %4%.")
                   .arg(coordinatesOf(place.computed), qs(fixed(ellipse.major, 0)),
                        qs(fixed(ellipse.minor, 0)), qs(fixed(100 * place.ellipseProbability, 0)));
    return place.unit.isEmpty() ? tr("It stands on its site, and is in no unit.")
                                : tr("It stands on its site, and is in unit %1.").arg(place.unit);
}

QString siteName(const SiteRecord& site) {
    return !site.name.isEmpty() ? site.name
           : site.located       ? coordinatesOf(site.position)
                                : site.id + ' ' + site.uri;
}

QString deedOf(const Decision& entry) {
    if (entry.correction)
        return correctionInWords(entry);
    if (entry.rival)
        return tr("Added the rival %1, after %2.").arg(siteName(entry.site), entry.source);
    return entry.verdict == Verdict::Accepted   ? tr("Accepted %1.").arg(siteName(entry.site))
           : entry.verdict == Verdict::Rejected ? tr("Rejected %1.").arg(siteName(entry.site))
                                                : tr("Note:");
}

QString entryInWords(const Decision& entry) {
    const std::optional<qint64> time = millisecondsIn(entry.time);
    const QString who = !entry.author.isEmpty() && !entry.mergedFrom.isEmpty()
                            ? tr("%1 (in %2)").arg(entry.author, entry.mergedFrom)
                            : entry.author + entry.mergedFrom;
    const QString deed = deedOf(entry);
    return QStringList{
        (time ? QDateTime::fromMSecsSinceEpoch(*time).toString("yyyy-MM-dd hh:mm") : entry.time) +
            (who.isEmpty() ? QString() : ", " + who + ':'),
        deed, entry.note}
        .join(' ')
        .trimmed();
}

} // namespace

QString conflictInWords(const DecisionLog::Conflict& conflict) {
    return tr("“%1” overrules “%2”").arg(entryInWords(conflict.standing), entryInWords(conflict.overruled));
}

QString headingOf(const Review& review, std::size_t place) {
    const ReviewedPlace& own = review[place];
    QStringList about{own.passage,
                      kindName(own.kind),
                      own.shownProvince(),
                      gradeTitle(own.grade),
                      own.contradicts() ? tr("contradicts its neighbours") : QString(),
                      own.emended ? tr("emended") : QString()};
    about.removeAll(QString());
    const QString reason = review.concernOf(place).reason;
    return "<big><b>" + own.shownName().toHtmlEscaped() + "</b></big><br>" +
           about.join(QStringLiteral(" · ")).toHtmlEscaped() +
           (reason.isEmpty() ? QString() : "<br><i>" + reason.toHtmlEscaped() + "</i>");
}

QString placeInWords(const Review& review, std::size_t place) {
    const ReviewedPlace& own = review[place];
    QString html;
    for (const Decision& entry : review.historyOf(place))
        html += "<p><i>" + entryInWords(entry).toHtmlEscaped() + "</i></p>";
    if (!review.conflictsOf(place).empty())
        html += paragraph(tr("These decisions conflict. The later one stands until you decide again."));
    if (own.status)
        html += paragraph((resultInWords(own) + ' ' + own.remark).trimmed());
    if (own.conjecture && largest(*own.conjecture - review.textOf(place).position) > 1.0 / 120)
        html += QStringLiteral("<p><a href=\"%1\">").arg(conjectureLink) +
                tr("Adopt the conjecture: %1").arg(coordinatesInWords(*own.conjecture)) + "</a></p>";
    if (own.emended || own.conjecture)
        html += QStringLiteral("<p><a href=\"%1\">").arg(refusalLink) +
                tr("Keep the coordinates as written") + "</a></p>";
    return html + paragraph(own.readingsInWords()) +
           paragraph(own.passagesInWords().isEmpty() ? QString()
                                                     : tr("Passage: %1.").arg(own.passagesInWords())) +
           paragraph(own.heading.isEmpty() ? QString() : tr("It stands under “%1”.").arg(own.heading)) +
           paragraph(own.sentence.isEmpty() ? QString() : tr("The text says “%1”.").arg(own.sentence)) +
           neighboursOf(review, place) +
           paragraph((own.names + QStringList(tr("id %1").arg(own.id))).join(QStringLiteral(" · ")));
}

QString neighboursInWords(const Review& review, std::size_t place) {
    QStringList lines;
    for (const std::size_t other : {place - 1, place + 1})
        if (other < review.size())
            lines << (other < place ? tr("Before it, %1 has %2.") : tr("After it, %1 has %2."))
                         .arg(review[other].shownName(), coordinatesInWords(review[other].readings.front()));
    return tr("The edition has “%1” at %2.")
               .arg(review[place].inEdition().name, coordinatesInWords(review[place].inEdition().position)) +
           '\n' + lines.join('\n');
}

QString lineOf(const Review& review, std::size_t place) {
    const ReviewedPlace& own = review[place];
    const std::optional<CandidateRecord>& site = own.site;
    QString line = (review.isDecided(place) ? QStringLiteral("✓ ") : QString()) +
                   (own.passage + ' ' + own.shownName()).trimmed();
    if (!site)
        return line;
    line += (own.grade < Grade::Perhaps ? QStringLiteral(" = ") : tr(", perhaps ")) + siteName(site->site);
    const std::optional<int> percent = own.percent();
    return percent ? line + QStringLiteral(" (%1%)").arg(*percent) : line;
}

QString hitInWords(const Review& review, const Finder::Hit& hit) {
    const ReviewedPlace& own = review[hit.place];
    QStringList parts{own.shownName() +
                          (hit.through.isEmpty()
                               ? QString()
                               : (hit.nearby ? tr(", near %1") : QStringLiteral(" (%1)")).arg(hit.through)),
                      own.passage, own.province.isEmpty() ? own.id : own.shownProvince()};
    parts.removeAll(QString());
    return parts.join(QStringLiteral(" · "));
}

QString siteInWords(const ReviewedSite& site) {
    QStringList state;
    if (site.verdict != Verdict::Open)
        state << (site.verdict == Verdict::Accepted ? tr("accepted") : tr("rejected"));
    if (site.inUse)
        state << tr("used in the last run");
    state << (site.onOffer       ? tr("from the gazetteer")
              : !site.matched    ? tr("given")
              : site.probability ? tr("machine match, %1%").arg(percentOf(*site.probability))
                                 : tr("machine match"));
    if (site.onOffer && !site.site.kinds.isEmpty())
        state << site.site.kinds.toHtmlEscaped();
    if (site.site.doubted)
        state << tr("doubted by the gazetteer's editors");
    const QString tag = site.verdict == Verdict::Rejected ? "s" : "b";
    QString html =
        '<' + tag + '>' + siteName(site.site).toHtmlEscaped() + "</" + tag + "> (" + state.join("; ") + ')';
    if (site.miss || !site.evidence.isEmpty())
        html += "<br>" + ((site.miss ? missInWords(*site.miss) : QString()) + ' ' + site.evidence)
                             .trimmed()
                             .toHtmlEscaped();
    if (!site.site.link.isEmpty())
        html += " <a href=\"" + site.site.link.toHtmlEscaped() + "\">" +
                QUrl(site.site.link).host().toHtmlEscaped() + "</a>";
    return html;
}

} // namespace ptolemy::plugin
