#include "plugin/study/study_places.h"

#include "plugin/files/review/review_text.h"
#include "plugin/layers/identified_layers.h"
#include "plugin/pipeline/pipeline.h"

namespace ptolemy::plugin {
namespace {

constexpr double afterReading = 0.05;
constexpr double afterMatching = 0.6;

/// A decision on a mere point would lapse if the new gazetteer had its site elsewhere.
void bindToOutgoingGazetteer(Run& run, Study& study) {
    if (run.snapshot("GAZETTEER").uri.isEmpty() || !study.inputs->has("GAZETTEER"))
        return;
    QgsProcessingFeedback silent;
    std::optional<Gazetteer> gazetteer;
    try {
        study.log.bind([&](const Decision& decision) {
            if (!gazetteer) {
                Run aside(run.algorithm(), study.parameters(), run.context(), silent,
                          study.snapshots({"GAZETTEER"}));
                gazetteer.emplace(readGazetteer(aside));
            }
            return gazetteer->find(decision.site);
        });
    } catch (const Error&) {
        return; // the settings may name columns of the new gazetteer
    }
}

void takeDecisions(Run& run, Study& study, Places& places) {
    if (const int count = study.log.merge(places.decisions); count > 0)
        run.note(tr("Decisions and notes that were taken into the study: %1.").arg(count));
    places.decisions = study.log;
    QStringList decided;
    const int column = places.modern.column("decision");
    for (const Row& row : places.modern.rows)
        if (verdictIn(row.text(column)).value_or(Verdict::Open) != Verdict::Open)
            decided << QString::number(row.number);
    study.inputs->clearDecisions(column, decided);

    QStringList conflicts;
    for (const QString& place : study.log.places())
        for (const DecisionLog::Conflict& conflict : study.log.conflictsOf(place))
            conflicts << tr("Id %1: %2").arg(place, conflictInWords(conflict));
    run.results["CONFLICT_COUNT"] = static_cast<int>(conflicts.size());
    if (!conflicts.isEmpty() && !run.snapshot("DECISIONS").uri.isEmpty())
        run.caution(
            tr("Some decisions conflict. The later one stands until you decide on that place again.") + '\n' +
            conflicts.join('\n'));
}

/// All besides the user's identifications that the matching depends on.
QString matchingBasis(const Study& study) {
    QStringList parts{QStringLiteral(PTOLEMY_VERSION), QString::number(study.inputs->revision())};
    for (auto setting = study.settings.begin(); setting != study.settings.end(); ++setting)
        if (QStringList{"USE_COAST", "SEED", "NOTATION", "MODERN_CRS"}.contains(setting.key()) ||
            (setting.key().endsWith("_FIELD") &&
             !QStringList{"UNIT_FIELD", "SUBSET_FIELD", "REGION_FIELD"}.contains(setting.key())))
            parts << setting.key() + '=' + *setting;
    return parts.join(' ') + ' ';
}

Matches matchStudy(Run& run, Study& study, Places& places) {
    QVariantMap parameters = study.parameters();
    parameters.remove("PREDICTION");
    Run part(run, parameters, study.snapshots({"LAND"}), afterReading, afterMatching);
    std::optional<Gazetteer> gazetteer;
    const auto read = [&]() -> const Gazetteer& {
        if (!gazetteer) {
            Run reading(run, parameters, study.snapshots(StudyInputs::names()), afterReading, afterMatching);
            gazetteer.emplace(readGazetteer(reading));
        }
        return *gazetteer;
    };
    const auto earlier = [&](const QString& given) -> std::optional<Matches> {
        if (study.facts.value("matched_with") != matchingBasis(study) + given ||
            !study.hasTable(study_table::matches) || !study.hasTable(study_table::sites))
            return std::nullopt;
        return readMatches(GeoPackage(study.path(), GeoPackage::Mode::Read), places.catalogue.size());
    };
    const Matching matching = matchPlaces(part, places, {read, earlier});
    study.facts["matched_with"] = matchingBasis(study) + matching.given;
    if (matching.isNew)
        study.matches = matching.matches;
    if (gazetteer)
        study.sites = std::move(gazetteer->sites);
    study.saveMatchingAhead();
    bindDecisions(study.log, places, matching.matches);
    return obeyDecisions(part, places, matching);
}

} // namespace

StudyPlaces placesOf(Run& run, Study& study) {
    bindToOutgoingGazetteer(run, study);
    study.takeInputs();
    Run::Snapshots inputs = study.snapshots({"ANCIENT", "VARIANTS", "MODERN"});
    // The project's layer Decisions belongs to runs outside any study, so only a new study takes it unasked.
    if (const Snapshot& decisions = run.snapshot("DECISIONS");
        !decisions.uri.isEmpty() && (study.isNew() || !decisions.implicit))
        inputs["DECISIONS"] = decisions;
    Run part(run, study.parameters(), inputs, afterReading, afterReading);
    StudyPlaces found{joinPlaces(part)};
    Places& places = found.places;
    takeDecisions(run, study, places);

    Matches matches{{.places = std::vector<PlaceIdentity>(places.catalogue.size())}};
    if (study.inputs->has("GAZETTEER"))
        matches = matchStudy(run, study, places);
    else
        obeyDecisions(part, places);
    found.candidates = IdentifiedLayers(places, matches).everySite();
    found.matched = adoptMatches(places, matches);
    addRivals(places);
    study.places = places.records;
    std::vector<CandidateRecord> proposed;
    for (std::size_t i = 0; i < places.records.size(); ++i)
        for (const Proposal& proposal : matches.result.places[i].proposals) {
            proposed.push_back({places.records[i].id, matches.siteOf(proposal), true, proposal.probability});
            if (const std::optional<remark::Miscopied>& slip = proposal.conjecture;
                slip && !study.places[i].conjecture)
                study.places[i].conjecture.emplace(places.records[i].readings.front())[slip->axis] =
                    slip->emended;
        }
    confinePlaces(part, places, proposed);
    return found;
}

} // namespace ptolemy::plugin
