#include "plugin/files/study/migration.h"

#include "plugin/files/study/stored_records.h"
#include "plugin/files/study/user_columns.h"

namespace ptolemy::plugin {
namespace {

bool isFormat1(const Entries& facts) {
    return facts.value("format").toInt() == 1;
}

} // namespace

DecisionLog readLog(const GeoPackage& study) {
    DecisionLog log({readDecisions(study)});
    if (!isFormat1(readFacts(study)))
        return log;
    // Format 1 has no ids of sites, but the candidates' links are mostly their addresses.
    std::vector<CandidateRecord> candidates = candidatesIn(study.read(study_table::candidates));
    std::vector<SiteRecord*> sites;
    for (CandidateRecord& candidate : candidates)
        if (candidate.matched) {
            candidate.site.uri = candidate.site.link;
            sites.push_back(&candidate.site);
        }
    dropSharedIdentities(sites);
    log.bind([&](const Decision& decision) -> const SiteRecord* {
        const auto found =
            std::find_if(candidates.begin(), candidates.end(), [&](const CandidateRecord& candidate) {
                return candidate.place == decision.place && sameSite(candidate.site, decision.site);
            });
        return found == candidates.end() ? nullptr : &found->site;
    });
    return log;
}

void migrateFacts(Entries& facts) {
    if (!isFormat1(facts))
        return;
    facts.remove("inputs_unedited");
    noteOwnColumns(facts, study_table::candidates,
                   {"id", "anc_name", "name", "lon", "lat", "probability", "origin", "evidence", "lon_pred",
                    "lat_pred", "link", "chosen"});
    for (const char* table : {"atlas", "ancient_places"})
        noteOwnColumns(facts, table,
                       {"id", "name", "label", "province", "lon", "lat", "located_by", "match", "decision",
                        "status", "lon_used", "lat_used", "ell_major", "ell_minor", "ell_azim", "ell_prob"});
    facts["format"] = QString::number(studyFormat);
}

void migrate(GeoPackage& study) {
    Entries facts = readFacts(study);
    if (!isFormat1(facts))
        return;
    const DecisionLog log = readLog(study);
    saveDecisions(study, log);
    for (const QString& trigger : study.select(
             "SELECT name || '' FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'ptolemy_*'"))
        study.execute("DROP TRIGGER " + sqlName(trigger));
    migrateFacts(facts);
    writeEntries(study, study_table::facts, facts);
}

} // namespace ptolemy::plugin
