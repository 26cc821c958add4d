#include "plugin/pipeline/candidates.h"

#include "core/base/format.h"
#include "core/journal/wording.h"
#include "plugin/records/grade.h"

namespace ptolemy::plugin {

namespace {

QString whole(double value) {
    return qs(fixed(value, 0));
}

QString sentenceOn(Proposal::Basis basis) {
    switch (basis) {
    case Proposal::Basis::Shore:
        return tr("The position is where that feature meets the coast, not the gazetteer's point.");
    case Proposal::Basis::Unplaced:
        return tr(
            "The site is an extended feature, and the gazetteer does not show where on it the place lies.");
    case Proposal::Basis::Rough:
        return tr("The gazetteer's position is too rough for a control point.");
    default:
        return {};
    }
}

} // namespace

QString evidenceFor(const Places& places, const Matches& matches, std::size_t place,
                    const Proposal& proposal) {
    const PlaceIdentity& identity = matches.result.places[place];
    QStringList sentences{
        (proposal.likeness == 1 ? tr("“%1” matches “%2”.") : tr("“%1” resembles “%2”."))
            .arg(places.records[place].names.value(static_cast<int>(proposal.placeName)),
                 matches.sites.at(proposal.site).names.value(static_cast<int>(proposal.siteName))),
        matches.result.tentative
            ? tr("It lies %1 km from where Ptolemy's coordinates usually lead. No other match confirms it.")
                  .arg(whole(proposal.km))
            : tr("It lies %1 km from where the other places put it; about %2 km is usual there.")
                  .arg(whole(proposal.km), whole(identity.expectedKm)),
        sentenceOn(proposal.basis)};
    if (const std::optional<remark::Miscopied>& slip = proposal.conjecture)
        sentences << tr("It would fit if Ptolemy's %1 was %2, not %3: %4. The probability is for the text as "
                        "it stands.")
                         .arg(tr(axisName(slip->axis)), qs(formatAngle(slip->emended)),
                              qs(formatAngle(slip->transmitted)), tr(phraseFor(slip->error)));
    if (matches.sites.at(proposal.site).doubted)
        sentences << tr("The gazetteer's editors mark this record with a question mark, which the "
                        "probability does not allow for.");
    const auto rival = std::find_if(identity.proposals.begin(), identity.proposals.end(),
                                    [&](const Proposal& other) { return &other != &proposal; });
    sentences << (rival == identity.proposals.end()
                      ? tr("No other site is a rival.")
                      : tr("Its rival is “%1”, %2 km off, with %3%.")
                            .arg(matches.siteOf(*rival).name, whole(rival->km),
                                 QString::number(percentOf(rival->probability))));
    if (proposal.claimant)
        sentences << tr("“%1” (id %2) also claims the site.")
                         .arg(places.nameOf(*proposal.claimant), qs(places.catalogue[*proposal.claimant].id));
    sentences.removeAll(QString());
    return sentences.join(' ');
}

CandidateRecord candidateOf(const Places& places, const Matches& matches, std::size_t place,
                            const Proposal& proposal) {
    return {places.records[place].id, matches.siteOf(proposal), true, proposal.probability,
            evidenceFor(places, matches, place, proposal)};
}

const Proposal* proposalFor(const Matches& matches, std::size_t place, const SiteRecord& site) {
    const Proposal* near = matches.result.places.empty() ? nullptr : matches.proposalAt(place, site);
    // A theatre is not its town, however near.
    return near != nullptr &&
                   (matches.isProposed(site, *near) || !site.sharesGazetteerWith(matches.siteOf(*near)))
               ? near
               : nullptr;
}

CandidateRecord candidateOf(const Places& places, const Matches& matches, std::size_t place,
                            const Candidate& candidate) {
    const Places::Origin& origin = places.origins[candidate.row];
    CandidateRecord own = origin.candidate;
    own.place = places.records[place].id;
    own.verdict = places.decisionOn(place, candidate).verdict;
    const bool accepted = own.verdict == Verdict::Accepted;
    if (!own.matched || accepted)
        own.probability = 1;
    // Without a gazetteer, an output of identify speaks for itself.
    if (matches.sites.empty() && !own.evidence.isEmpty())
        return own;

    SiteRecord& site = own.site;
    QString found;
    if (const Proposal* same = proposalFor(matches, place, site)) {
        const SiteRecord listed = matches.siteOf(*same);
        site.name = site.name.isEmpty() ? listed.name : site.name;
        site.names = listed.names;
        site.doubted = listed.doubted;
        site.link = site.link.isEmpty() ? listed.link : site.link;
        if (!site.hasIdentity() && samePosition(site.position, listed.position))
            std::tie(site.id, site.uri) = std::tie(listed.id, listed.uri);
        own.probability = own.matched && !accepted ? same->probability : 1;
        found = evidenceFor(places, matches, place, *same);
    } else if (!matches.sites.empty() && matches.proposalAt(place, site) == nullptr) {
        own.probability = own.matched && !accepted ? std::nullopt : own.probability;
        found = matches.result.places[place].contradicted
                    ? tr("The gazetteer has a likely site elsewhere.")
                    : tr("The gazetteer has no site of this name there.");
    }
    own.evidence = ((accepted                  ? tr("Accepted.")
                     : own.matched             ? tr("Kept from an earlier run.")
                     : origin.source.isEmpty() ? tr("Given.")
                                               : tr("Given, after %1.").arg(origin.source)) +
                    ' ' + found)
                       .trimmed();
    return own;
}

std::vector<CandidateRecord> candidatesOf(const Places& places, const Matches& matches, std::size_t place) {
    std::vector<CandidateRecord> listed;
    std::vector<const Proposal*> covered;
    for (const Candidate& given : places.given[place]) {
        const CandidateRecord& own = listed.emplace_back(candidateOf(places, matches, place, given));
        if (own.verdict != Verdict::Rejected)
            covered.push_back(proposalFor(matches, place, own.site));
    }
    if (matches.result.places.empty())
        return listed;
    const PlaceIdentity& identity = matches.result.places[place];
    const std::vector<Candidate>& used = places.catalogue[place].candidates;
    const auto given = std::ssize(listed);
    for (const std::vector<Proposal>* proposals : {&identity.proposals, &identity.rejected})
        for (const Proposal& proposal : *proposals) {
            const bool chosen = (identity.matched && &proposal == &identity.proposals.front()) ||
                                std::any_of(used.begin(), used.end(), [&](const Candidate& own) {
                                    return own.matched && !places.origins[own.row].row &&
                                           matches.isProposed(places.siteOf(own), proposal);
                                });
            const bool known =
                std::find(covered.begin(), covered.end(), &proposal) != covered.end() ||
                std::any_of(listed.begin(), listed.begin() + given, [&](const CandidateRecord& own) {
                    return matches.isProposed(own.site, proposal);
                });
            if (chosen || !known)
                listed.emplace_back(candidateOf(places, matches, place, proposal)).chosen = chosen;
        }
    return listed;
}

} // namespace ptolemy::plugin
