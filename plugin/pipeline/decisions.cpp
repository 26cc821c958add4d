#include "plugin/pipeline/decisions.h"

#include "core/catalogue/input_checks.h"
#include "core/identification/answers.h"

namespace ptolemy::plugin {
namespace {

bool bearsName(const QStringList& cells, const QString& name) {
    const auto folded = [](const QString& text) { return withoutMarks(text).toLower(); };
    const QString wanted = folded(name);
    return std::any_of(cells.begin(), cells.end(), [&](const QString& cell) {
        return folded(cell) == wanted || splitTransliteration(folded(cell)).contains(wanted);
    });
}

/// A row of MODERN whose decision was made for another catalogue proposes nothing for this one.
bool isSetAside(const Places& places, const QString& id, const Candidate& candidate) {
    const Places::Origin& origin = places.origins[candidate.row];
    return std::any_of(places.setAside.begin(), places.setAside.end(), [&](const Decision& foreign) {
        return foreign.place == id && origin.row && origin.placeName == foreign.placeName &&
               sameSite(foreign.site, places.siteOf(candidate));
    });
}

/// The place's proposal that a decision is on, or null.
const Proposal* proposalOf(const Matches& matches, std::size_t place, const SiteRecord& site) {
    const PlaceIdentity& identity = matches.result.places[place];
    for (const std::vector<Proposal>* list : {&identity.proposals, &identity.reserves, &identity.rejected})
        for (const Proposal& proposal : *list)
            if (matches.isProposed(site, proposal))
                return &proposal;
    return nullptr;
}

/// A proposal that was accepted is the gazetteer's site, and moves with that.
void followGazetteer(Log& log, Places& places, const Matches& matches) {
    const QHash<QString, std::size_t> indices = places.indices();
    QStringList moved;
    places.decisions.locate([&](const Decision& decision) -> std::optional<SiteRecord> {
        const Proposal* proposal = decision.matched && indices.contains(decision.place)
                                       ? proposalOf(matches, indices[decision.place], decision.site)
                                       : nullptr;
        if (proposal == nullptr ||
            (decision.site.located &&
             (proposal->basis == Proposal::Basis::Shore || proposal->basis == Proposal::Basis::Confluence)))
            return std::nullopt;
        if (decision.verdict == Verdict::Accepted && decision.site.located &&
            !samePosition(decision.site.position, proposal->position))
            moved << decision.place;
        return matches.siteOf(*proposal);
    });
    if (!moved.isEmpty())
        log.note(tr("The gazetteer has moved some accepted sites, and their places go with them. Ids: %1.")
                     .arg(listOf(moved)));
}

void logMatches(Log& log, const Places& places, const Matching& matching, const Identification& result) {
    QStringList contradicted;
    int matched = 0;
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        matched += result.places[i].matched ? 1 : 0;
        if (result.places[i].contradicted)
            contradicted << places.records[i].id;
    }
    if (!matching.isNew)
        log.note(tr(
            "The matches with the gazetteer stand, since the inputs and their settings have not changed."));
    log.note(tr("%1 of %2 places were matched; %3 were given or accepted.")
                 .arg(matched)
                 .arg(result.places.size())
                 .arg(places.ordered.identified().size()));
    if (result.tentative)
        log.caution(tr("The names alone do not prove where these places lie, so nothing was matched. The "
                       "candidates are sites of rare names that lie about where Ptolemy's coordinates "
                       "usually lead. Accept three or more that you know to be right, and run again."));
    if (!contradicted.isEmpty())
        log.caution(tr("The gazetteer has a likely site far from your identification, which was kept. See "
                       "the candidates. Ids: %1.")
                        .arg(listOf(contradicted)));
}

} // namespace

std::vector<Decision> setAsideForeign(Log& log, DecisionLog& decisions,
                                      const QHash<QString, QStringList>& cells) {
    // A newer edition may have the name that the user had corrected it to.
    QSet<QString> renamed;
    for (const Decision& entry : decisions.entries())
        if (entry.correction && !entry.correction->name.isEmpty() &&
            bearsName(cells.value(entry.place), entry.correction->name))
            renamed << entry.place;
    std::vector<Decision> foreign = decisions.setAside([&](const Decision& decision) {
        return cells.contains(decision.place) && !decision.placeName.isEmpty() &&
               decision.placeName != decision.place &&
               !bearsName(cells[decision.place], decision.placeName) && !renamed.contains(decision.place);
    });
    QStringList ids;
    for (const Decision& decision : foreign)
        ids << decision.place;
    log.cautionOf(tr("Decisions whose anc_name is not the name of the place with their id are kept, but not "
                     "used. Correct or empty that cell."),
                  ids);
    return foreign;
}

void bindDecisions(DecisionLog& decisions, const Places& places, const Matches& matches) {
    const QHash<QString, std::size_t> indices = places.indices();
    decisions.bind([&](const Decision& decision) -> const SiteRecord* {
        const Proposal* proposal = indices.contains(decision.place)
                                       ? proposalOf(matches, indices[decision.place], decision.site)
                                       : nullptr;
        return proposal != nullptr ? &matches.sites.at(proposal->site) : nullptr;
    });
}

Catalogue decidedCatalogue(Places& places) {
    Catalogue catalogue = places.catalogue;
    for (std::size_t i = 0; i < catalogue.size(); ++i) {
        const QString& id = places.records[i].id;
        std::vector<Candidate>& candidates = catalogue[i].candidates;
        const std::vector<Decision> accepted = places.decisions.inForce(id, Verdict::Accepted);
        std::erase_if(candidates, [&](const Candidate& candidate) {
            const Verdict verdict = places.decisionOn(i, candidate).verdict;
            return verdict != Verdict::Accepted &&
                   (verdict == Verdict::Rejected || !accepted.empty() || places.decisions.denialOf(id) ||
                    isSetAside(places, id, candidate));
        });
        for (const Decision& decision : accepted)
            if (decision.site.located &&
                std::none_of(candidates.begin(), candidates.end(), [&](const Candidate& own) {
                    return sameSite(places.siteOf(own), decision.site);
                }))
                candidates.push_back(places.newCandidate(decision.site, decision.matched));
    }
    return catalogue;
}

void withholdPossibleSites(const Places& places, Catalogue& catalogue) {
    for (std::size_t i = 0; i < catalogue.size(); ++i)
        std::erase_if(catalogue[i].candidates,
                      [&](const Candidate& own) { return places.decisionOn(i, own).isPossible(); });
}

void obeyDecisions(Log& log, Places& places) {
    obeyCorrections(log, places);
    places.catalogue = decidedCatalogue(places);
    places.ordered = OrderedPlaces(places.catalogue);

    const QHash<QString, std::size_t> indices = places.indices();
    QStringList absent;
    QStringList contested;
    QStringList unfound;
    QStringList uncertain;
    for (const Decision& entry : places.decisions.entries())
        if (entry.counts() && entry.verdict == Verdict::Accepted && !certaintyIn(entry.certainty))
            uncertain << entry.place;
    log.cautionOf(tr("A certainty must be certain, probable or possible. Any other counts as probable."),
                  uncertain);
    for (const QString& id : places.decisions.places())
        if (const std::size_t accepted = places.decisions.inForce(id, Verdict::Accepted).size();
            !indices.contains(id))
            absent << id;
        else if (accepted > places.catalogue[indices[id]].candidates.size())
            unfound << id;
        else if (accepted > 1)
            contested << id;
    for (const auto& [ids, sentence] :
         {std::pair(contested, tr("%1: places with several accepted sites keep them all, and the one that "
                                  "fits is used. Ids: %2.")),
          {absent,
           tr("Decisions whose id has no place with coordinates in %1 are kept, but not used. Ids: %2.")},
          {unfound, tr("%1: some places get no position from their accepted site, since no input has a site "
                       "with its id. Ids: %2.")}})
        if (!ids.isEmpty())
            log.caution(sentence.arg(places.name, listOf(ids)));
    if (const std::optional<finding::SuspectInput> suspect = checkInput(places.ordered))
        log.decided(*suspect);
}

Matches obeyDecisions(Log& log, Places& places, const Matching& matching, double minProbability) {
    Matches matches = matching.matches;
    bindDecisions(places.decisions, places, matches);
    followGazetteer(log, places, matches);
    obeyDecisions(log, places);
    const QStringList ids = places.decisions.places();
    const QSet<QString> decided(ids.begin(), ids.end());
    matches.result = ptolemy::obeyDecisions(
        matching.matches.result, matching.places, places.catalogue,
        [&](std::size_t place, const Proposal& proposal) {
            // A point may lie on either of the proposal's positions.
            const auto rejects = [&](const SiteRecord& site) {
                return places.decisions.verdictOn(places.records[place].id, site, true) == Verdict::Rejected;
            };
            return decided.contains(places.records[place].id) &&
                   (places.decisions.denialOf(places.records[place].id) ||
                    rejects(matches.siteOf(proposal)) || rejects(matches.sites.at(proposal.site)));
        },
        minProbability);
    logMatches(log, places, matching, matches.result);
    return matches;
}

} // namespace ptolemy::plugin
