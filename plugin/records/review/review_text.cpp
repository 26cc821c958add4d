#include "plugin/records/review/review_text.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "plugin/records/search/search_entry.h"

#include <QDateTime>
#include <QUrl>

namespace ptolemy::plugin {
namespace {

QString paragraph(const QString& plain) {
    return ifAny("<p>%1</p>", plain.toHtmlEscaped());
}

QString linkTo(const QString& target, const QString& html) {
    return "<a href=\"" + target.toHtmlEscaped() + "\">" + html + "</a>";
}

QString neighboursOf(const Review& review, std::size_t place) {
    QStringList parts;
    for (const std::size_t other : {place - 1, place + 1})
        if (other < review.size())
            parts << (other < place ? tr("after %1") : tr("before %1"))
                         .arg(linkTo(placeScheme + QString::number(other),
                                     review[other].shownName().toHtmlEscaped()));
    return ifAny("<p>" + tr("In the text it comes %1.") + "</p>", parts.join(tr(" and ")));
}

/// Where the last run has put it, as rich text.
QString resultInWords(const ReviewedPlace& place) {
    const Ellipse ellipse = place.roundedEllipse();
    if (place.verdict() == Verdict::NoPlace || !place.status)
        return verdictInWords(place.verdict());
    if (place.match() != nullptr && place.status == Status::Unidentified)
        return tr("It stands on its site, which is no control point.");
    if (place.match() != nullptr)
        return place.unit.isEmpty() ? tr("It stands on its site, and is in no unit.")
                                    : tr("It stands on its site, and is in unit %1.")
                                          .arg(linkTo(unitLink, place.unit.toHtmlEscaped()));
    if (place.status != Status::Unidentified ||
        (place.site && place.grade < Grade::Perhaps && !place.site->site.box))
        return tr("The map will follow your decision when you run the study.");
    return joined({place.denial() != nullptr      ? verdictInWords(place.verdict())
                   : place.grade < Grade::Perhaps ? QString()
                                                  : tr("It is not identified in this study."),
                   tr("It is predicted at %1, and lies within an ellipse of %2 by %3 km each way with a "
                      "probability of %4%.")
                       .arg(coordinatesInWords(place.computed), qs(fixed(ellipse.major, 0)),
                            qs(fixed(ellipse.minor, 0)), qs(fixed(100 * place.ellipseProbability, 0)))});
}

QString siteName(const SiteRecord& site) {
    return !site.name.isEmpty() ? site.name
           : site.located       ? coordinatesInWords(site.position)
                                : site.id + ' ' + site.uri;
}

QString deedOf(const Decision& entry) {
    if (entry.correction)
        return correctionInWords(entry);
    if (const std::optional<OptionalPair>& reading = entry.reading)
        return tr("Added the reading of %1: %2.")
            .arg(entry.source, joined({reading->lon ? qs(formatAngle(*reading->lon)) : QString(),
                                       reading->lat ? qs(formatAngle(*reading->lat)) : QString()},
                                      ", "));
    const QString after = ifAny(tr(", after %1"), entry.source);
    if (entry.rival)
        return tr("Added the rival %1%2.").arg(siteName(entry.site), after);
    switch (entry.verdict) {
    case Verdict::Accepted:
        return tr("Accepted %1%2%3.").arg(siteName(entry.site), ifAny(tr(" as %1"), entry.certainty), after);
    case Verdict::Rejected:
        return tr("Rejected %1%2.").arg(siteName(entry.site), after);
    case Verdict::Unknown:
        return tr("Held it to be not known%1.").arg(after);
    case Verdict::NoPlace:
        return tr("Held it to be no place%1.").arg(after);
    default:
        return tr("Note:");
    }
}

QString entryInWords(const Decision& entry) {
    const std::optional<qint64> time = millisecondsIn(entry.time);
    const QString who = !entry.author.isEmpty() && !entry.mergedFrom.isEmpty()
                            ? tr("%1 (in %2)").arg(entry.author, entry.mergedFrom)
                            : entry.author + entry.mergedFrom;
    const QString when =
        time ? QDateTime::fromMSecsSinceEpoch(*time).toString("yyyy-MM-dd hh:mm") : entry.time;
    return (when + ifAny(", %1:", who) + ' ' + deedOf(entry) + ' ' + entry.note).trimmed();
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
                      own.denial() == nullptr             ? gradeTitle(own.grade)
                      : own.verdict() == Verdict::Unknown ? tr("Not known")
                                                          : tr("Not a place"),
                      own.certaintyWord(),
                      own.contradicts() ? tr("contradicts its neighbours") : QString(),
                      own.emended ? tr("emended") : QString()};
    about.removeAll(QString());
    return "<big><b>" + own.shownName().toHtmlEscaped() + "</b></big><br>" +
           about.join(QStringLiteral(" · ")).toHtmlEscaped() +
           ifAny("<br><i>%1</i>", review.concernOf(place).reason.toHtmlEscaped());
}

QString placeInWords(const Review& review, std::size_t place) {
    const ReviewedPlace& own = review[place];
    QString html;
    for (const Decision& entry : review.historyOf(place))
        html += "<p><i>" + entryInWords(entry).toHtmlEscaped() + "</i></p>";
    if (!review.conflictsOf(place).empty())
        html += paragraph(tr("These decisions conflict. The later one stands until you decide again."));
    html += "<p>" + joined({resultInWords(own), own.remark.toHtmlEscaped()}) + "</p>";
    if (own.conjecture && largest(*own.conjecture - review.textOf(place).position) > 1.0 / 120)
        html +=
            "<p>" +
            linkTo(conjectureLink, tr("Adopt the conjecture: %1").arg(coordinatesInWords(*own.conjecture))) +
            "</p>";
    if (own.emended || own.conjecture)
        html += "<p>" + linkTo(refusalLink, tr("Keep the coordinates as written")) + "</p>";
    return html + paragraph(own.readingsInWords()) +
           paragraph(ifAny(tr("Passage: %1."), own.passagesInWords())) +
           paragraph(ifAny(tr("It stands under “%1”."), own.heading)) +
           paragraph(ifAny(tr("The text says “%1”."), own.sentence)) + neighboursOf(review, place) +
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
    return joined({review.isDecided(place) ? QStringLiteral("✓") : QString(), review[place].passage,
                   identityInWords(review[place])});
}

QString siteInWords(const ReviewedSite& site) {
    QStringList state;
    if (site.verdict != Verdict::Open)
        state << (site.verdict == Verdict::Accepted ? tr("accepted") : tr("rejected"));
    if (site.inUse)
        state << tr("used in the last run");
    state << (site.onOffer       ? tr("on offer")
              : !site.matched    ? (site.rival && !site.inModern ? tr("rival") : tr("given"))
              : site.probability ? tr("machine match, %1%").arg(percentOf(*site.probability))
                                 : tr("machine match"));
    if (site.onOffer && !site.site.kinds.isEmpty())
        state << site.site.kinds.toHtmlEscaped();
    if (site.site.doubted)
        state << tr("doubted by the gazetteer's editors");
    const QString tag = site.verdict == Verdict::Rejected ? "s" : "b";
    QString html =
        '<' + tag + '>' + siteName(site.site).toHtmlEscaped() + "</" + tag + "> (" + state.join("; ") + ')';
    html += "<br>" + joined({site.site.located && !site.site.name.isEmpty()
                                 ? coordinatesInWords(site.site.position) + '.'
                                 : QString(),
                             ifAny(site.rival ? tr("Proposed by %1.") : tr("After %1."), site.source),
                             site.miss ? missInWords(*site.miss) : QString(), site.evidence})
                         .toHtmlEscaped();
    if (!site.site.link.isEmpty())
        html += ' ' + linkTo(site.site.link, QUrl(site.site.link).host().toHtmlEscaped());
    return html;
}

} // namespace ptolemy::plugin
