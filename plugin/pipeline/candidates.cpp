#include "plugin/pipeline/candidates.h"

#include "core/base/format.h"
#include "plugin/records/grade.h"

namespace ptolemy::plugin {

namespace {

QString sentenceOn(const Proposal& proposal) {
    if (!proposal.course.empty())
        return tr("The line of that river is known.");
    switch (proposal.basis) {
    case Proposal::Basis::Shore:
        return tr("The position is where that feature meets the coast, not the gazetteer's point.");
    case Proposal::Basis::Unplaced:
        return tr(
            "The site is an extended feature, and the gazetteer does not show where on it the place lies.");
    case Proposal::Basis::Confluence:
        return tr("The position is where the lines of the two rivers meet.");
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
    const PlaceRecord& record = places.records[place];
    const QString siteName = matches.sites.at(proposal.site).names.value(static_cast<int>(proposal.siteName));
    QStringList sentences;
    if (proposal.placeName != Proposal::riversName)
        sentences << (proposal.likeness == 1 ? tr("“%1” matches “%2”.") : tr("“%1” resembles “%2”."))
                         .arg(record.soughtNames().value(static_cast<int>(proposal.placeName)), siteName);
    else if (proposal.likeness > 0)
        sentences << tr("Its river is identified with “%1”, by its name and all its points.").arg(siteName);
    else
        sentences
            << tr("The row names no river, but “%1” is the great river that passes there.").arg(siteName);
    if (matches.result.tentative)
        sentences
            << tr("It lies %1 km from where Ptolemy's coordinates usually lead. No other match confirms it.")
                   .arg(qs(fixed(proposal.km, 0)));
    sentences << sentenceOn(proposal);
    if (matches.sites.at(proposal.site).doubted)
        sentences << tr("The gazetteer's editors mark this record with a question mark, which the "
                        "probability does not allow for.");
    const auto rival = std::find_if(identity.proposals.begin(), identity.proposals.end(),
                                    [&](const Proposal& other) { return &other != &proposal; });
    sentences << (rival == identity.proposals.end()
                      ? tr("No other site is a rival.")
                      : tr("Its rival is “%1”, with %2%.")
                            .arg(matches.siteOf(*rival).name,
                                 QString::number(percentOf(rival->probability))));
    if (proposal.claimant)
        sentences << tr("“%1” (id %2) also claims the site.")
                         .arg(places.nameOf(*proposal.claimant), qs(places.catalogue[*proposal.claimant].id));
    sentences.removeAll(QString());
    return sentences.join(' ');
}

CandidateRecord candidateOf(const Places& places, const Matches& matches, std::size_t place,
                            const Proposal& proposal) {
    return {.place = places.records[place].id,
            .site = matches.siteOf(proposal),
            .matched = true,
            .probability = proposal.probability,
            .evidence = evidenceFor(places, matches, place, proposal),
            .slip = proposal.conjecture};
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
        site.course = site.box ? listed.course : Course();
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
    own.evidence = ((accepted                    ? tr("Accepted.")
                     : own.matched               ? tr("Kept from an earlier run.")
                     : own.listedAfter.isEmpty() ? tr("Given.")
                                                 : tr("Given, after %1.").arg(own.listedAfter)) +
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
