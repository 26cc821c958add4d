// What the atlas knows of its sites and its sources, beyond the result itself.

#include "core/base/parallel.h"
#include "plugin/atlas/importance.h"
#include "plugin/files/review/nearness.h"

#include <QUrl>

namespace ptolemy::plugin {

void Atlas::addDecisions(const DecisionLog& log) {
    for (AtlasPlace& place : places)
        for (const Decision& accepted :
             place.match ? std::vector<Decision>() : log.inForce(place.id, Verdict::Accepted))
            if (accepted.site.box) {
                place.likeliest = {place.id, accepted.site, accepted.matched, 1};
                place.likeliest->site.link = webLink(accepted.site.uri);
                place.verdict = Verdict::Accepted;
            }
}

void Atlas::addGazetteer(const std::vector<SiteRecord>& sites) {
    constexpr int severalNames = 4;
    QSet<QString> taken;
    for (const AtlasPlace& place : places)
        if (place.match)
            taken << place.match->site.uri + place.match->site.name;
    std::vector<AtlasPlace*> nearest(sites.size());
    parallelFor(sites.size(), [&](std::size_t s) {
        const SiteRecord& site = sites[s];
        if (site.box || site.names.size() < severalNames || taken.contains(site.uri + site.name))
            return;
        double least = INFINITY;
        for (AtlasPlace& place : places)
            if (const std::optional<double> remoteness =
                    remotenessOf(site, place, place.computed, place.ellipse, place.candidates);
                remoteness && *remoteness < least) {
                least = *remoteness;
                nearest[s] = &place;
            }
        // Only a like name or a candidate there makes it more than a neighbour.
        nearest[s] = least < -0.25 ? nearest[s] : nullptr;
    });
    for (std::size_t s = 0; s < sites.size(); ++s)
        if (nearest[s] != nullptr)
            nearest[s]->nearby.push_back(sites[s]);
}

void Atlas::addEvidence(const std::vector<CandidateRecord>& candidates) {
    QHash<QString, AtlasPlace*> byId;
    for (AtlasPlace& place : places)
        byId[place.id] = &place;
    for (const CandidateRecord& candidate : candidates) {
        AtlasPlace* place = byId.value(candidate.place);
        const double share = candidate.probability.value_or(0);
        if (place == nullptr)
            continue;
        const auto rejects = [&](const Decision& own) {
            return own.verdict == Verdict::Rejected && sameSite(own.site, candidate.site);
        };
        if (std::any_of(place->decisions.begin(), place->decisions.end(), rejects))
            continue;
        place->candidates.push_back(candidate);
        if (!place->match) {
            if (share > (place->likeliest ? place->likeliest->probability.value_or(0) : 0))
                place->likeliest = candidate;
        } else if (CandidateRecord& match = *place->match; sameSite(match.site, candidate.site)) {
            match.probability =
                match.matched && share > 0 && share <= 1 ? candidate.probability : std::nullopt;
            match.evidence = candidate.evidence;
            match.site.link = candidate.site.link;
            match.site.uri = candidate.site.uri;
            match.site.names = candidate.site.names;
            match.site.doubted = candidate.site.doubted;
        }
    }
    rankPlaces(places);
}

void Atlas::addSource(const QString& parameter, const QString& table) {
    static const QMap<QString, const char*> sentences = {{"ANCIENT", "Edition: %1."},
                                                         {"MODERN", "Identifications: %1."},
                                                         {"GAZETTEER", "Gazetteer: %1."},
                                                         {"INPUT", "Places: %1."}};
    if (const QString file = table.section('(', 1).section(')', 0, -2); !file.isEmpty())
        sources << tr(sentences.value(parameter)).arg(file);
}

QStringList Atlas::sourcesUsed() const {
    static const QMap<QString, const char*> known = {
        {"pleiades.stoa.org", "Sites from Pleiades, © Ancient World Mapping Center and Institute for the "
                              "Study of the Ancient World (CC BY 3.0)."},
        {"www.geonames.org", "Sites from GeoNames (CC BY 4.0)."}};
    QStringList lines = sources;
    QSet<QString> hosts;
    for (const AtlasPlace& place : places)
        if (const QString host = QUrl(place.match ? place.match->site.link : QString()).host();
            !host.isEmpty() && !hosts.contains(host)) {
            hosts << host;
            lines << (known.contains(host) ? tr(known[host]) : tr("Sites from %1.").arg(host));
        }
    return lines;
}

QStringList Atlas::credits(const QString& own) const {
    return (own.isEmpty() ? QStringList() : QStringList(own))
           << sourcesUsed()
           << tr("Computed with Ptolemy Rectifier %1, after C. Marx (2014), Survey Review 46, 231–244.")
                  .arg(PTOLEMY_VERSION)
           << tr("Modern map: Natural Earth.");
}

} // namespace ptolemy::plugin
