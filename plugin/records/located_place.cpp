#include "plugin/records/located_place.h"

#include "core/base/format.h"
#include "core/catalogue/strays.h"
#include "core/text/angle.h"
#include "plugin/records/passages.h"

namespace ptolemy::plugin {

QString LocatedPlace::statusWord() const {
    return status                          ? statusName(*status)
           : verdict() == Verdict::NoPlace ? "no_place"
           : readings.empty()              ? "no_coordinates"
                                           : "";
}

const Decision* LocatedPlace::denial() const {
    const auto found = std::ranges::find_if(decisions, deniesAnySite, &Decision::verdict);
    return found == decisions.end() ? nullptr : &*found;
}

Verdict LocatedPlace::verdict() const {
    return denial() != nullptr ? denial()->verdict : site ? site->verdict : Verdict::Open;
}

QString LocatedPlace::certaintyWord() const {
    return site && site->verdict == Verdict::Accepted ? wordFor(site->certainty) : "";
}

QString LocatedPlace::source() const {
    return denial() != nullptr ? denial()->source : site ? site->sources() : QString();
}

QString LocatedPlace::note() const {
    return joined({denial() != nullptr ? denial()->note : site ? site->note : QString(), notes}, " | ");
}

std::vector<CandidateRecord> LocatedPlace::rivals() const {
    std::vector<CandidateRecord> found = candidates;
    std::erase_if(found, [&](const CandidateRecord& own) {
        return own.verdict == Verdict::Rejected || (own.matched && !own.rival) ||
               (site && sameSite(site->site, own.site));
    });
    return found;
}

std::vector<CandidateRecord> LocatedPlace::rejected() const {
    std::vector<CandidateRecord> found = candidates;
    std::erase_if(found, [](const CandidateRecord& own) { return own.verdict != Verdict::Rejected; });
    return found;
}

std::optional<int> LocatedPlace::percent() const {
    return site && site->probability && grade > Grade::Accepted ? std::optional(percentOf(*site->probability))
                                                                : std::nullopt;
}

QString LocatedPlace::marks() const {
    const bool doubted = grade == Grade::Doubtful ||
                         (grade < Grade::Perhaps && site && (site->site.doubted || site->isPossible()));
    return QString(emended ? "*" : "") + (doubted ? "?" : "") + (contradicts() ? "!" : "");
}

QString marksInWords() {
    return tr("? doubtful; ! contradicts its neighbours; * emended");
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

QString coordinatesInWords(ModernPoint point) {
    return QStringLiteral("%1°%2 %3°%4")
        .arg(qs(fixed(std::abs(point.lat), 3)), point.lat < 0 ? "S" : "N", qs(fixed(std::abs(point.lon), 3)),
             point.lon < 0 ? "W" : "E");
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
    QStringList sentences{
        tr("The edition%1 gives %2.").arg(ifAny(" (%1)", siglum), coordinatesInWords(inEdition().position))};
    if (const QString variants = variantsInWords(); !variants.isEmpty())
        sentences << tr("Other readings: %1.").arg(variants);
    if (status && !emended && largest(used - readings.front()) > sameAngle)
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
    const std::vector<Decision> history = log.historyOf(place);
    if (history.empty())
        return;
    const std::vector<Decision> rivals = log.rivalsOf(place);
    std::vector<Decision> entries = log.inForce(place);
    entries.insert(entries.begin(), rivals.begin(), rivals.end());
    std::erase_if(candidates, [&](const CandidateRecord& own) {
        const auto isOn = [&](const Decision& entry) {
            return entry.hasSite() && samePosition(entry.site.position, own.site.position);
        };
        return !own.matched && !own.inModern && std::ranges::any_of(history, isOn) &&
               std::ranges::none_of(entries, isOn);
    });
    for (const Decision& entry : entries)
        if (entry.hasSite() && std::ranges::none_of(candidates, [&](const CandidateRecord& own) {
                return sameSite(own.site, entry.site);
            }))
            candidates.emplace_back(CandidateRecord{place, entry.site, entry.matched && !entry.rival})
                .site.link = webLink(entry.site.uri);
    for (CandidateRecord& own : candidates) {
        own.verdict = log.verdictOn(place, own.site, own.matched);
        own.rival = false;
        own.certainty = Certainty::Probable;
        QStringList sources;
        QStringList notes;
        for (const Decision& entry : entries)
            if (entry.hasSite() && sameSite(entry.site, own.site)) {
                own.rival = own.rival || entry.rival;
                own.certainty = certaintyIn(entry.certainty).value_or(Certainty::Probable);
                if (!own.matched && !own.inModern && !entry.site.name.isEmpty())
                    own.site.name = entry.site.name;
                sources << (entry.source == own.listedAfter ? QString() : entry.source);
                notes << entry.note;
            }
        own.source = joined(sources, "; ");
        own.note = joined(notes, " | ");
        if (!own.matched && !own.inModern)
            own.probability = own.verdict == Verdict::Accepted ? std::optional(1.0) : std::nullopt;
    }
}

void addDecisions(LocatedPlace& place, const DecisionLog& log) {
    place.decisions = log.inForce(place.id);
    QStringList notes;
    for (const Decision& entry : log.historyOf(place.id))
        if (entry.undone.isEmpty() && entry.verdict == Verdict::Open && !entry.rival && !entry.correction &&
            !entry.note.isEmpty())
            notes << (entry.reading ? entry.source + ": " : QString()) + entry.note;
    place.notes = joined(notes, " | ");
    addDecisions(place.candidates, log, place.id);
    conclude(place);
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
        if (own.verdict != Verdict::Rejected && own.site.located && place.denial() == nullptr &&
            (!own.isMereRival() || own.inUse) && (!best || meritOf(own) > meritOf(*best)))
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
    const Strays strays = findStrays(catalogue);
    std::size_t index = 0;
    for (LocatedPlace& place : places)
        if (place.status && strays.contains(index++))
            place.stray = true;
}

} // namespace ptolemy::plugin
