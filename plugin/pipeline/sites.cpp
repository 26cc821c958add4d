#include "plugin/pipeline/candidates.h"
#include "plugin/pipeline/decisions.h"

namespace ptolemy::plugin {

namespace {

void adoptMatches(Places& places, const Matches& matches) {
    for (std::size_t i = 0; i < matches.result.places.size(); ++i) {
        const PlaceIdentity& identity = matches.result.places[i];
        for (Candidate& own : places.catalogue[i].candidates)
            if (own.name.empty())
                own.name = candidateOf(places, matches, i, own).site.name.toStdString();
        if (identity.matched)
            places.catalogue[i].candidates.push_back(
                places.newCandidate(matches.siteOf(identity.proposals.front()), true));
    }
}

/// The likeliest of the place's sites, unless it has a point or none is likely enough. A machine's is its
/// match.
CandidateRecord* roughSiteOf(std::vector<CandidateRecord>& listed, double minProbability) {
    const auto meritOf = [](const CandidateRecord& own) {
        return own.verdict == Verdict::Rejected || own.isMereRival() ? -1
               : own.verdict == Verdict::Accepted                    ? 2
                                                  : own.probability.value_or(own.matched ? 0 : 1);
    };
    const auto best = std::ranges::max_element(listed, {}, meritOf);
    return best != listed.end() && best->site.box && !best->isPossible() && meritOf(*best) >= minProbability
               ? &*best
               : nullptr;
}

/// A place without candidates is also held within the rough site that is its match, and on the line of its
/// river.
void confineToRoughSites(Log& log, Places& places, double minProbability) {
    int confined = 0;
    QStringList outranked;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        Place& place = places.catalogue[i];
        std::vector<ModernPoint> corners;
        std::erase_if(place.candidates, [&](const Candidate& own) {
            const std::optional<Box>& box = places.siteOf(own).box;
            if (box)
                corners.insert(corners.end(), {box->southWest, box->northEast});
            return box.has_value();
        });
        if (!place.candidates.empty() && !corners.empty())
            outranked << places.records[i].id;
        else if (!corners.empty())
            place.box = boxAround(corners);
        if (CandidateRecord* own =
                place.candidates.empty() && !places.decisions.denialOf(places.records[i].id)
                    ? roughSiteOf(places.listed[i], minProbability)
                    : nullptr) {
            own->chosen = own->matched;
            place.river.course = own->site.course;
            place.siteProbability = own->verdict == Verdict::Accepted ? 1 : own->probability.value_or(1);
            place.box = place.box ? place.box : own->site.box;
        }
        confined += place.box ? 1 : 0;
    }
    if (confined > 0)
        log.note(tr("%1 places have a site that is too rough or too large for a control point. They are "
                    "predicted within it, or on the line of their river.")
                     .arg(confined));
    log.cautionOf(tr("A rough site is not used where its place has a precise one too."), outranked);
}

} // namespace

void settleSites(Log& log, Places& places, const Matches& matches, double minProbability,
                 const std::vector<CandidateRecord>& further) {
    for (std::size_t i = 0; i < places.records.size(); ++i)
        places.listed.push_back(candidatesOf(places, matches, i));
    const QHash<QString, std::size_t> indices = places.indices();
    for (const CandidateRecord& proposal : further)
        if (indices.contains(proposal.place))
            if (std::vector<CandidateRecord>& own = places.listed[indices[proposal.place]];
                std::none_of(own.begin(), own.end(), [&](const CandidateRecord& other) {
                    return other.inModern && sameSite(other.site, proposal.site);
                }))
                own.push_back(proposal);
    for (std::size_t i = 0; i < places.records.size(); ++i)
        addDecisions(places.listed[i], places.decisions, places.records[i].id);
    adoptMatches(places, matches);
    withholdPossibleSites(places, places.catalogue);
    confineToRoughSites(log, places, minProbability);
    places.ordered = OrderedPlaces(places.catalogue);
}

} // namespace ptolemy::plugin
