#include "plugin/pipeline/study_decisions.h"

#include <QSet>

namespace ptolemy::plugin {

namespace {

QString saying(const Decision& row, Verdict verdict) {
    const SiteRecord& site = row.site;
    const QString point = cellOfSites({{site.position}});
    return row.place + ' ' + qs(wordFor(verdict)) + ' ' + (site.hasIdentity() ? site.id + site.uri : point);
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
        if (row.counts() && changed && theirs.on(row.place, row.site).verdict == row.verdict &&
            decisions.on(row.place, row.site).verdict != row.verdict) {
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

} // namespace ptolemy::plugin
