#include "core/base/format.h"
#include "core/base/lists.h"
#include "core/geo/neighbours.h"
#include "plugin/pipeline/decisions.h"

#include <QCryptographicHash>

namespace ptolemy::plugin {
namespace {

QString digestOf(const Catalogue& given, const Places& places) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    const auto add = [&](const std::string& key, Pair point) {
        hash.addData(
            QByteArray::fromStdString(concat(key, '\n', exact(point.lon), ' ', exact(point.lat), '\n')));
    };
    for (const Place& place : given)
        for (const Candidate& own : place.candidates)
            add(place.id, plain(own.position));
    for (const auto& [i, before] : places.uncorrected)
        for (const Reading& reading : given[i].readings)
            add(concat(given[i].id, '\n', places.records[i].name().toStdString()), plain(reading.position));
    return QString::fromLatin1(hash.result().toHex());
}

Matches identifyIn(Log& log, const Places& places, const Catalogue& given,
                   const std::vector<PlaceRecord>& records, const Gazetteer& gazetteer,
                   const IdentifySettings& settings, const DecisionLog& rejections = {}) {
    std::vector<Wanted> wanted;
    for (const PlaceRecord& place : records) {
        wanted.push_back(wantedAs(place));
        for (const Decision& rejection : rejections.inForce(place.id, Verdict::Rejected))
            if (rejection.site.located)
                wanted.back().rejected.push_back(rejection.site.position);
    }
    Matches matches;
    try {
        matches.result = identify(given, wanted, gazetteer.entries, settings, log);
    } catch (const Error& error) {
        fail(tr("%1 and %2: %3").arg(places.name, gazetteer.name, error.what()));
    }
    for (const PlaceIdentity& place : matches.result.places)
        for (const std::vector<Proposal>* list : {&place.proposals, &place.reserves})
            for (const Proposal& proposal : *list)
                matches.sites[proposal.site] = gazetteer.sites[proposal.site];
    log.detail(tr("The places were compared with %1 sites, in %2 rounds. Turned blocks: %3.")
                   .arg(gazetteer.sites.size())
                   .arg(matches.result.rounds)
                   .arg(matches.result.turns));
    return matches;
}

/// Any change to the text sends the rounds of the matching another way. So that a correction changes no
/// distant match, only the places around it take theirs from the corrected text.
Matches identifyAroundCorrections(Log& log, const Places& places, const Catalogue& given,
                                  const Gazetteer& gazetteer, const IdentifySettings& settings) {
    constexpr double aroundKm = 150;
    Matches matches = identifyIn(log, places, given, places.records, gazetteer, settings);
    if (places.uncorrected.empty() || matches.result.tentative)
        return matches;
    Catalogue edition = given;
    std::vector<PlaceRecord> records = places.records;
    std::vector<Pair> corrected;
    for (const auto& [i, before] : places.uncorrected) {
        corrected.insert(corrected.end(), {plain(given[i].preferred()), plain(before.first.preferred())});
        edition[i] = before.first;
        edition[i].candidates = given[i].candidates;
        records[i] = before.second;
    }
    Matches far;
    try {
        Log silent(&log);
        far = identifyIn(silent, places, edition, records, gazetteer, settings);
    } catch (const Error&) {
        return matches; // the edition proves too little without its corrections
    }
    const NeighbourIndex index(corrected);
    for (std::size_t i = 0; i < given.size() && !far.result.tentative; ++i)
        if (index.nearest(given[i].preferred(), 1).front().km > aroundKm)
            matches.result.places[i] = far.result.places[i];
    matches.sites.merge(far.sites);
    return matches;
}

} // namespace

Wanted wantedAs(const PlaceRecord& place) {
    Wanted wanted{comparableNames(place.soughtNames())};
    if (place.goesByItsFeature())
        wanted.kinds = place.kind == PlaceKind::Range ? KindSet{PlaceKind::Mountain, PlaceKind::Range}
                                                      : KindSet{PlaceKind::Cape};
    else if (place.kind == PlaceKind::River || place.kind == PlaceKind::Mouth)
        wanted.kinds = {place.kind};
    else if (!place.nameless) // The label may be another edition's name, and say more than the row's own.
        wanted.kinds = readNames(comparableNames({place.label})).features;
    return wanted;
}

Matching matchPlaces(Log& log, Places& places, const MatchingSources& sources, std::uint64_t seed) {
    obeyCorrections(log, places);
    places.decisions.locate([&](const Decision& decision) {
        const SiteRecord* site = decision.site.located || decision.verdict != Verdict::Accepted
                                     ? nullptr
                                     : sources.gazetteer().find(decision.site);
        return site != nullptr ? std::optional(*site) : std::nullopt;
    });
    Catalogue decided = decidedCatalogue(places);
    withholdPossibleSites(places, decided);
    Matching matching{{}, decided, {}};
    for (Place& place : matching.places)
        std::erase_if(place.candidates, [&](const Candidate& own) {
            return (own.matched && !places.origins[own.row].row) || places.siteOf(own).box;
        });
    matching.given = digestOf(matching.places, places);
    if (std::optional<Matches> earlier = sources.earlier ? sources.earlier(matching.given) : std::nullopt) {
        matching.matches = std::move(*earlier);
        matching.isNew = false;
        return matching;
    }

    const Gazetteer& gazetteer = sources.gazetteer();
    const IdentifySettings settings{.land = sources.land(eachOf(gazetteer.sites, &SiteRecord::position)),
                                    .seed = seed};
    const bool helpAtHand = !places.decisions.places().isEmpty();
    try {
        matching.matches = identifyAroundCorrections(log, places, matching.places, gazetteer, settings);
        if (!matching.matches.result.tentative)
            return matching;
    } catch (const Error&) {
        if (!helpAtHand)
            throw;
    }
    if (helpAtHand) {
        log.note(
            tr("The names prove too little by themselves, so the matching starts from the accepted sites."));
        matching.matches =
            identifyIn(log, places, decided, places.records, gazetteer, settings, places.decisions);
        matching.places = decided;
    }
    matching.given.clear();
    return matching;
}

} // namespace ptolemy::plugin
