#include "plugin/pipeline/study_decisions.h"

#include <QSet>

namespace ptolemy::plugin {

namespace {

QString saying(const Decision& row, Verdict verdict) {
    const SiteRecord& site = row.site;
    const QString point = cellOfSites({{site.position}});
    return row.place + ' ' + qs(wordFor(verdict)) + ' ' +
           joined({site.hasIdentity() ? site.id + site.uri : point, row.certainty, row.source});
}

} // namespace

QStringList cellsSaid(const std::vector<Decision>& rows) {
    QStringList cells;
    for (const Decision& row : rows)
        if (row.counts())
            cells << saying(row, row.verdict);
    return cells;
}

int takeChangedCells(DecisionLog& decisions, const std::vector<Decision>& rows, const QStringList& before) {
    const QSet<QString> said(before.begin(), before.end());
    const DecisionLog theirs({rows});
    int count = 0;
    for (const Decision& row : rows) {
        const Verdict opposite = row.verdict == Verdict::Accepted ? Verdict::Rejected : Verdict::Accepted;
        // A new row with a time of its own takes its turn by that time.
        const bool changed = !said.contains(saying(row, row.verdict)) &&
                             (row.time.isEmpty() || said.contains(saying(row, opposite)));
        const auto holdsIn = [&](const DecisionLog& log) {
            const Decision own =
                row.hasSite() ? log.on(row.place, row.site) : log.denialOf(row.place).value_or(Decision());
            return own.verdict == row.verdict &&
                   (row.certainty.isEmpty() ? !own.isPossible() : own.certainty == row.certainty) &&
                   (row.source.isEmpty() || own.source == row.source);
        };
        if (row.counts() && changed && holdsIn(theirs) && !holdsIn(decisions)) {
            decisions.decide(row);
            ++count;
        }
    }
    return count;
}

void followIdentifications(Log& log, DecisionLog& decisions, const Places& places,
                           const std::vector<LocatedPlace>& earlier) {
    const QHash<QString, std::size_t> indices = places.indices();
    QStringList moved;
    QStringList gone;
    for (const LocatedPlace& place : earlier)
        for (const Decision& accepted : indices.contains(place.id)
                                            ? decisions.inForce(place.id, Verdict::Accepted)
                                            : std::vector<Decision>()) {
            const auto wasListed = [&](const SiteRecord& site) {
                return std::any_of(place.candidates.begin(), place.candidates.end(),
                                   [&](const CandidateRecord& own) {
                                       return own.inModern && samePosition(own.site.position, site.position);
                                   });
            };
            bool stays = accepted.matched || !accepted.site.located || !wasListed(accepted.site);
            std::vector<const SiteRecord*> successors;
            for (const Candidate& row : places.given[indices[place.id]]) {
                const SiteRecord& site = places.siteOf(row);
                stays = stays || sameSite(site, accepted.site);
                // A nameless row is shown under the name of the gazetteer's site.
                if (!wasListed(site) &&
                    (site.name == accepted.site.name || site.name.isEmpty() || accepted.site.name.isEmpty()))
                    successors.push_back(&site);
            }
            if (stays)
                continue;
            if (successors.size() == 1)
                decisions.transfer(accepted, *successors.front());
            (successors.size() == 1 ? moved : gone) << place.id;
        }
    if (!moved.isEmpty())
        log.note(tr("MODERN has moved some accepted sites, and their places go with them. Ids: %1.")
                     .arg(listOf(moved)));
    log.cautionOf(
        tr("MODERN no longer has some sites that you accepted. Your decisions hold until you undo them."),
        gone);
}

void noteLapsedRivals(Log& log, Places& places, const std::vector<LocatedPlace>& earlier) {
    const QHash<QString, std::size_t> indices = places.indices();
    QStringList lapsed;
    for (const LocatedPlace& place : earlier)
        for (const CandidateRecord& old : place.candidates)
            if ((old.wasInUse || (old.inUse && old.verdict == Verdict::Open)) && indices.contains(place.id))
                for (CandidateRecord& own : places.listed[indices[place.id]])
                    if (own.isMereRival() && own.verdict == Verdict::Open && !old.inModern && !old.matched &&
                        sameSite(own.site, old.site) && !places.decisions.denialOf(place.id) &&
                        places.decisions.inForce(place.id, Verdict::Accepted).empty()) {
                        own.wasInUse = true;
                        lapsed << tr("%1 for %2 (id %3)").arg(own.site.name, place.shownName(), place.id);
                    }
    if (!lapsed.isEmpty())
        log.caution(tr("A rival is no longer used until you accept it. These were in use, and now head the "
                       "panel's queue: %1.")
                        .arg(lapsed.join("; ")));
}

} // namespace ptolemy::plugin
