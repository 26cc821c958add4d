#include "plugin/pipeline/obeying.h"

#include "core/catalogue/input_checks.h"
#include "core/identification/answers.h"
#include "plugin/files/tables/contents.h"

namespace ptolemy::plugin {
namespace {

bool bearsName(const Row& row, const QString& name) {
    const auto folded = [](const QString& text) { return withoutMarks(text).toLower(); };
    const QString wanted = folded(name);
    for (int column = 0; column < row.values.size(); ++column)
        if (const QString cell = folded(row.text(column));
            cell == wanted || splitTransliteration(cell).contains(wanted))
            return true;
    return false;
}

/// A row of MODERN whose decision was made for another catalogue proposes nothing for this one.
bool isSetAside(const Places& places, const QString& id, const Candidate& candidate) {
    const Row* row = places.origins[candidate.row].row;
    return std::any_of(places.setAside.begin(), places.setAside.end(), [&](const Decision& foreign) {
        return foreign.place == id && row != nullptr &&
               row->text(places.modern.column("anc_name")) == foreign.placeName &&
               sameSite(foreign.site, places.siteOf(candidate));
    });
}

QHash<QString, std::size_t> indicesOf(const Places& places) {
    QHash<QString, std::size_t> indices;
    for (std::size_t i = 0; i < places.records.size(); ++i)
        indices[places.records[i].id] = i;
    return indices;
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
void followGazetteer(Run& run, Places& places, const Matches& matches) {
    const QHash<QString, std::size_t> indices = indicesOf(places);
    QStringList moved;
    places.decisions.locate([&](const Decision& decision) -> std::optional<SiteRecord> {
        const Proposal* proposal = decision.matched && indices.contains(decision.place)
                                       ? proposalOf(matches, indices[decision.place], decision.site)
                                       : nullptr;
        if (proposal == nullptr || (decision.site.located && proposal->footing == Proposal::Footing::Shore))
            return std::nullopt;
        if (decision.verdict == Verdict::Accepted && decision.site.located &&
            !samePosition(decision.site.position, proposal->position))
            moved << decision.place;
        return matches.siteOf(*proposal);
    });
    if (!moved.isEmpty())
        run.note(tr("The gazetteer has moved some accepted sites, and their places go with them. Ids: %1.")
                     .arg(listOf(moved)));
}

void logMatches(Run& run, const Places& places, const Matching& matching, const Identification& result) {
    QStringList contradicted;
    int matched = 0;
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        matched += result.places[i].matched ? 1 : 0;
        if (result.places[i].contradicted)
            contradicted << places.records[i].id;
    }
    if (!matching.isNew)
        run.note(tr(
            "The matches with the gazetteer stand, since the inputs and their settings have not changed."));
    run.note(tr("%1 of %2 places were matched; %3 were given or accepted.")
                 .arg(matched)
                 .arg(result.places.size())
                 .arg(places.ordered.identified().size()));
    if (result.tentative)
        run.caution(tr(
            "The names alone do not prove where these places lie, so nothing was matched. The candidates are "
            "sites of rare names that lie about where Ptolemy's coordinates usually lead. Accept three or "
            "more that you know to be right, and run again."));
    if (!contradicted.isEmpty())
        run.caution(tr("The gazetteer has a likely site far from your identification, which was kept. See "
                       "the candidates. Ids: %1.")
                        .arg(listOf(contradicted)));
}

} // namespace

std::vector<Decision> setAsideForeign(Run& run, DecisionLog& log,
                                      const QHash<QString, const Row*>& namedRows) {
    // A newer edition may have the name that the user had corrected it to.
    QSet<QString> renamed;
    for (const Decision& entry : log.entries())
        if (const Row* row = namedRows.value(entry.place); row != nullptr && entry.correction &&
                                                           !entry.correction->name.isEmpty() &&
                                                           bearsName(*row, entry.correction->name))
            renamed << entry.place;
    std::vector<Decision> foreign = log.setAside([&](const Decision& decision) {
        const Row* row = namedRows.value(decision.place);
        return row != nullptr && !decision.placeName.isEmpty() && decision.placeName != decision.place &&
               !bearsName(*row, decision.placeName) && !renamed.contains(decision.place);
    });
    QStringList ids;
    for (const Decision& decision : foreign)
        ids << decision.place;
    ids.removeDuplicates();
    if (!ids.isEmpty())
        run.caution(
            tr("Decisions whose anc_name is not the name of the place with their id are kept, but not used. "
               "Correct or empty that cell. Ids: %1.")
                .arg(listOf(ids)));
    return foreign;
}

void setAsideForeign(Run& run, Places& places) {
    QHash<QString, const Row*> namedRows;
    for (std::size_t i = 0; i < places.records.size(); ++i)
        if (!places.row(i).text(places.nameColumn).isEmpty())
            namedRows[places.records[i].id] = &places.row(i);
    for (const Decision& decision : setAsideForeign(run, places.decisions, namedRows))
        if (decision.counts())
            places.setAside.push_back(decision);
}

void bindDecisions(DecisionLog& log, const Places& places, const Matches& matches) {
    const QHash<QString, std::size_t> indices = indicesOf(places);
    log.bind([&](const Decision& decision) -> const SiteRecord* {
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
                   (verdict == Verdict::Rejected || !accepted.empty() || isSetAside(places, id, candidate));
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

void obeyDecisions(Run& run, Places& places) {
    setAsideForeign(run, places);
    obeyCorrections(run, places);
    places.catalogue = decidedCatalogue(places);
    places.ordered = OrderedPlaces(places.catalogue);

    const QHash<QString, std::size_t> indices = indicesOf(places);
    QStringList absent;
    QStringList contested;
    QStringList unfound;
    for (const QString& id : places.decisions.places())
        if (const std::size_t accepted = places.decisions.inForce(id, Verdict::Accepted).size();
            !indices.contains(id))
            absent << id;
        else if (accepted > places.catalogue[indices[id]].candidates.size())
            unfound << id;
        else if (accepted > 1)
            contested << id;
    for (const auto& [ids, sentence] :
         {std::pair(contested,
                    tr("%1: places with several accepted sites keep them all as rivals. Ids: %2.")),
          {absent,
           tr("Decisions whose id has no place with coordinates in %1 are kept, but not used. Ids: %2.")},
          {unfound,
           tr("%1: some places get no position from their accepted site, since no input has a site with its "
              "id. Ids: %2.")}})
        if (!ids.isEmpty())
            run.caution(sentence.arg(places.ancient.name, listOf(ids)));
    if (const std::optional<finding::SuspectInput> suspect = checkInput(places.ordered))
        run.decided(*suspect);
}

Matches obeyDecisions(Run& run, Places& places, const Matching& matching) {
    Matches matches = matching.matches;
    bindDecisions(places.decisions, places, matches);
    followGazetteer(run, places, matches);
    obeyDecisions(run, places);
    std::vector<std::vector<Decision>> rejections;
    for (const PlaceRecord& place : places.records)
        rejections.push_back(places.decisions.inForce(place.id, Verdict::Rejected));
    matches.result = ptolemy::obeyDecisions(
        matching.matches.result, matching.places, places.catalogue,
        [&](std::size_t place, const Proposal& proposal) {
            return std::any_of(
                rejections[place].begin(), rejections[place].end(),
                [&](const Decision& rejection) { return matches.isProposed(rejection.site, proposal); });
        },
        run.number("MIN_PROBABILITY").value_or(IdentifySettings().minProbability));
    logMatches(run, places, matching, matches.result);
    return matches;
}

int adoptMatches(Places& places, const Matches& matches) {
    int count = 0;
    for (std::size_t i = 0; i < matches.result.places.size(); ++i) {
        for (Candidate& own : places.catalogue[i].candidates)
            if (const Proposal* same = matches.proposalAt(i, own.position);
                same != nullptr && own.name.empty())
                own.name = matches.siteOf(*same).name.toStdString();
        if (const PlaceIdentity& identity = matches.result.places[i]; identity.matched) {
            places.catalogue[i].candidates.push_back(
                places.newCandidate(matches.siteOf(identity.proposals.front()), true));
            ++count;
        }
    }
    places.ordered = OrderedPlaces(places.catalogue);
    return count;
}

} // namespace ptolemy::plugin
