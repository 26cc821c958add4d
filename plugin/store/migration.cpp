#include "plugin/store/migration.h"

#include "core/base/lists.h"
#include "plugin/store/stored_places.h"
#include "plugin/store/stored_records.h"
#include "plugin/store/user_columns.h"
#include "plugin/tables/site_columns.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <ogr_core.h>

namespace ptolemy::plugin {
namespace {

int formatOf(const GeoPackage& study) {
    return readFacts(study).value("format").toInt();
}

/// Formats 1 and 2 describe an input's geometry by QGIS's name for it.
int geometryTypeNamed(const QString& name) {
    return name.isEmpty() || name == "NoGeometry"
               ? Table::noGeometry
               : static_cast<int>(OGR_GT_Flatten(OGRFromOGCGeomType(name.toUtf8().constData())));
}

} // namespace

DecisionLog readLog(const GeoPackage& study) {
    DecisionLog log({readDecisions(study)});
    if (formatOf(study) > 1)
        return log;
    // Format 1 has no ids of sites, but the candidates' links are mostly their addresses.
    const Table listed = study.read(study_table::candidates);
    std::vector<CandidateRecord> candidates = eachOf(listed.rows, [&](const Row& row) {
        return candidateIn(NamedRow{listed, row});
    });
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

Entries presentFacts(const GeoPackage& study) {
    Entries facts = readFacts(study);
    const int format = facts.value("format").toInt();
    facts["format"] = QString::number(studyFormat);
    for (const QString& input : format < 3 ? entriesUnder(facts, "input/").keys() : QStringList()) {
        QJsonObject about = QJsonDocument::fromJson(facts["input/" + input].toUtf8()).object();
        about["geometry_type"] = geometryTypeNamed(about.take("geometry").toString());
        facts["input/" + input] = QString::fromUtf8(QJsonDocument(about).toJson(QJsonDocument::Compact));
    }
    if (format > 1)
        return facts;
    facts.remove("inputs_unedited");
    noteOwnColumns(facts, study_table::candidates,
                   {"id", "anc_name", "name", "lon", "lat", "probability", "origin", "evidence", "lon_pred",
                    "lat_pred", "link", "chosen"});
    for (const char* table : {"atlas", "ancient_places"})
        noteOwnColumns(facts, table,
                       {"id", "name", "label", "province", "lon", "lat", "located_by", "match", "decision",
                        "status", "lon_used", "lat_used", "ell_major", "ell_minor", "ell_azim", "ell_prob"});
    return facts;
}

Entries presentSettings(const GeoPackage& study) {
    Entries settings = readEntries(study, study_table::settings);
    // An encoding holds only for the file that it came with.
    settings.remove("ENCODING");
    return settings;
}

void migrate(GeoPackage& study) {
    const int format = formatOf(study);
    if (format == studyFormat)
        return;
    study.write(study_table::records, tableOf(readPlaces(study)));
    study.remove(olderIndex);
    if (format == 1) {
        saveDecisions(study, readLog(study));
        for (const QString& trigger : study.select(
                 "SELECT name || '' FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'ptolemy_*'"))
            study.execute("DROP TRIGGER " + sqlName(trigger));
    }
    writeEntries(study, study_table::settings, presentSettings(study));
    writeEntries(study, study_table::facts, presentFacts(study));
}

} // namespace ptolemy::plugin
