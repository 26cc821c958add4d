#include "plugin/records/located_place.h"

#include "core/base/format.h"
#include "core/catalogue/strays.h"
#include "core/text/angle.h"
#include "plugin/records/passages.h"

namespace ptolemy::plugin {

QString LocatedPlace::statusWord() const {
    return status ? statusName(*status) : readings.empty() ? "no_coordinates" : "";
}

std::optional<int> LocatedPlace::percent() const {
    return site && site->probability && grade > Grade::Accepted ? std::optional(percentOf(*site->probability))
                                                                : std::nullopt;
}

QString LocatedPlace::marks() const {
    const bool doubted = grade == Grade::Doubtful || (grade < Grade::Perhaps && site && site->site.doubted);
    return QString(emended ? "*" : "") + (doubted ? "?" : "") + (contradicts() ? "!" : "");
}

QString marksInWords() {
    return tr("! contradicts its neighbours; * emended");
}

QString missInWords(const Miss& miss) {
    const QString km = qs(fixed(miss.km, 0));
    return miss.contradicts() ? tr("It contradicts its neighbours: it lies %1 km from where they put the "
                                   "place, and fewer than 1% of "
                                   "right sites lie so far off.")
                                    .arg(km)
                              : tr("It lies %1 km from where its neighbours put the place, and %2% of right "
                                   "sites lie as far off or farther.")
                                    .arg(km, qs(fixed(100 * miss.fit, 0)));
}

Ellipse LocatedPlace::roundedEllipse() const {
    return {std::max(1.0, std::round(ellipse.major)), std::max(1.0, std::round(ellipse.minor)),
            std::round(ellipse.azimuth)};
}

QString coordinatesInWords(AncientPoint point) {
    return tr("longitude %1, latitude %2").arg(qs(formatAngle(point.lon)), qs(formatAngle(point.lat)));
}

QString LocatedPlace::siglumUsed() const {
    if (readings.empty() || emended)
        return emended ? tr("emended") : QString();
    // The two coordinates may come from two witnesses.
    const auto sourceOf = [&](const std::vector<Axis>& parts) {
        const auto has = [&](AncientPoint point) {
            return std::ranges::all_of(
                parts, [&](Axis axis) { return std::abs(point[axis] - used[axis]) <= sameAngle; });
        };
        if (has(inEdition().position))
            return siglum;
        if (has(readings.front()))
            return tr("corrected");
        const auto witness = std::ranges::find_if(witnesses, has, &Witness::position);
        return witness == witnesses.end() ? QString() : witness->siglum;
    };
    if (QString whole = sourceOf({Axis::Lon, Axis::Lat}); !whole.isEmpty() || witnesses.empty())
        return whole;
    return tr("%1 for the longitude, %2 for the latitude").arg(sourceOf({Axis::Lon}), sourceOf({Axis::Lat}));
}

QString LocatedPlace::passagesInWords() const {
    QStringList passages;
    if (!passage.isEmpty())
        passages << (siglum.isEmpty() ? passage : tr("%1 in %2").arg(passage, siglum));
    for (const Witness& own : witnesses)
        if (!own.passage.isEmpty())
            passages << tr("%1 in %2").arg(own.passage, own.siglum);
    passages.removeDuplicates();
    return passages.join("; ");
}

QString LocatedPlace::variantsInWords() const {
    QStringList variants;
    for (const Witness& own : witnesses)
        if (largest(own.position - inEdition().position) > sameAngle)
            variants << own.siglum + ": " + coordinatesInWords(own.position);
    return variants.join("; ");
}

QString LocatedPlace::readingsInWords() const {
    QStringList sentences{tr("The edition%1 gives %2.")
                              .arg(siglum.isEmpty() ? QString() : " (" + siglum + ')',
                                   coordinatesInWords(inEdition().position))};
    if (const QString variants = variantsInWords(); !variants.isEmpty())
        sentences << tr("Other readings: %1.").arg(variants);
    if (!emended && largest(used - readings.front()) > sameAngle)
        sentences
            << tr("The one that fits better is used: %1 (%2).").arg(coordinatesInWords(used), siglumUsed());
    return sentences.join(' ').remove(" ()");
}

QStringList LocatedPlace::otherNames() const {
    QStringList all = names.mid(1);
    if (site && (grade < Grade::Perhaps || site->probability > 0.5))
        all << site->site.name << site->site.names;
    all.removeDuplicates();
    all.removeAll(QString());
    all.removeAll(name());
    return all;
}

void addDecisions(std::vector<CandidateRecord>& candidates, const DecisionLog& log, const QString& place) {
    for (const std::vector<Decision>& entries : {log.rivalsOf(place), log.inForce(place)})
        for (const Decision& entry : entries)
            if (std::none_of(candidates.begin(), candidates.end(),
                             [&](const CandidateRecord& own) { return sameSite(own.site, entry.site); })) {
                CandidateRecord& added = candidates.emplace_back(CandidateRecord{
                    place, entry.site, entry.matched, entry.matched ? std::nullopt : std::optional(1.0)});
                added.site.link = webLink(entry.site.uri);
                added.evidence = entry.rival ? tr("Proposed by %1.").arg(entry.source) : QString();
            }
    for (CandidateRecord& own : candidates)
        own.verdict = log.verdictOn(place, own.site, own.matched);
}

void conclude(LocatedPlace& place) {
    for (CandidateRecord& own : place.candidates)
        if (place.expected && !own.miss)
            own.judge(*place.expected);
    const auto meritOf = [](const CandidateRecord& own) {
        return std::tuple(own.verdict == Verdict::Accepted, own.inUse,
                          own.probability.value_or(own.matched ? 0 : 1));
    };
    std::optional<CandidateRecord> best;
    for (const CandidateRecord& own : place.candidates)
        if (own.verdict != Verdict::Rejected && own.site.located && (!best || meritOf(own) > meritOf(*best)))
            best = own;
    place.grade = Grade::Unidentified;
    if (best) {
        const bool accepted = best->verdict == Verdict::Accepted;
        // A river or a rough site identifies its place, though it gives that no position.
        const bool identifies =
            best->inUse || accepted || (best->site.box && (!best->matched || best->chosen));
        place.grade = identifies ? gradeOf(*best) : Grade::Perhaps;
        if (!best->matched)
            best->probability.reset();
        else if (accepted)
            best->probability = 1;
    }
    place.site = best;
}

Catalogue catalogueOf(std::span<const LocatedPlace> places) {
    Catalogue catalogue;
    for (const LocatedPlace& place : places)
        if (place.status)
            catalogue.push_back({.id = place.id.toStdString(),
                                 .readings = {{place.used}},
                                 .province = place.province.toStdString(),
                                 .type = place.type.toStdString(),
                                 .name = comparableNames({place.name()}).front(),
                                 .passage = parsePassage(place.passage)});
    return catalogue;
}

void markStrays(std::vector<LocatedPlace>& places) {
    const Catalogue catalogue = catalogueOf(places);
    for (const auto& [i, edge] : findStrays(catalogue))
        places[i].stray = true;
}

} // namespace ptolemy::plugin
