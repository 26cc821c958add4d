#include "plugin/app/study/study_places.h"

#include "core/base/parallel.h"
#include "plugin/app/study/study_edition.h"
#include "plugin/pipeline/decisions.h"
#include "plugin/pipeline/study_decisions.h"
#include "plugin/qgis/input/gazetteer.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/records/review/review_text.h"
#include "plugin/store/stored_places.h"
#include "plugin/store/stored_records.h"

namespace ptolemy::plugin {

namespace {

/// They only add to a run, which is also the way to renew records that are damaged.
std::vector<LocatedPlace> lastRecords(Log& log, std::future<std::vector<LocatedPlace>> reading) {
    try {
        return reading.get();
    } catch (const Error& error) {
        log.caution(
            tr("The last result cannot be read, so nothing is compared with it. %1").arg(error.what()));
        return {};
    }
}

int takeDecisions(Log& log, Study& study, const PlaceInput& places,
                  const std::optional<GivenDecisions>& given) {
    int count = study.decisions.merge(joinDecisions(log, {places.decided}, given));
    const auto takeCells = [&](const QString& input, const Decisions& rows) {
        const QString fact = "cells/" + input;
        if (study.facts.contains(fact))
            count += takeChangedCells(study.decisions, rows, listIn(study.facts[fact]));
        study.facts[fact] = entryOf(cellsSaid(rows));
    };
    Decisions own = places.decided;
    std::erase_if(own, [&](const Decision& row) { return given && row.recorded; });
    // Each run empties the cells of the study's copy, so whatever stands there is new.
    if (study.inputs->isFresh("MODERN"))
        takeCells("MODERN", own);
    else
        count += takeChangedCells(study.decisions, own, {});
    if (given && !given->ofStudy)
        takeCells("DECISIONS " + given->name, given->rows);
    if (count > 0)
        log.note(tr("Decisions and notes that were taken into the study: %1.").arg(count));

    QStringList decided;
    const int column = places.modern.column("decision");
    for (const Row& row : places.modern.rows)
        if (verdictIn(row.text(column)).value_or(Verdict::Open) != Verdict::Open)
            decided << QString::number(row.number);
    study.inputs->clearDecisions(column, decided);
    return count;
}

/// All besides the user's identifications that the matching depends on.
QString matchingBasis(const Study& study) {
    QStringList parts{QStringLiteral(PTOLEMY_VERSION), QString::number(study.inputs->revision())};
    for (auto setting = study.settings.begin(); setting != study.settings.end(); ++setting)
        if (QStringList{"USE_COAST", "SEED", "NOTATION", "MODERN_CRS", "GAZETTEER_CRS"}.contains(
                setting.key()) ||
            (setting.key().endsWith("_FIELD") &&
             !QStringList{"UNIT_FIELD", "SUBSET_FIELD", "REGION_FIELD"}.contains(setting.key())))
            parts << setting.key() + '=' + *setting;
    return parts.join(' ') + ' ';
}

Matches matchStudy(Log& log, Study& study, PlaceInput& places) {
    const Parameters settings = study.parameters();
    const Tables tables = study.inputs->tables();
    std::optional<GazetteerInput> gazetteer;
    const auto read = [&]() -> const Gazetteer& {
        if (!gazetteer)
            requireNames(log, places,
                         gazetteer.emplace(readGazetteer(log, tables, settingsFor(settings, "GAZETTEER"))));
        return *gazetteer;
    };
    const auto land = [&](const std::vector<ModernPoint>& sites) {
        return readLand(log, tables, settings, sites);
    };
    const auto earlier = [&](const QString& given) -> std::optional<Matches> {
        if (study.facts.value("matched_with") != matchingBasis(study) + given ||
            !study.hasTable(study_table::matches) || !study.hasTable(study_table::sites))
            return std::nullopt;
        return readMatches(study.file(), places.catalogue.size());
    };
    const Matching matching = matchPlaces(log, places, {read, land, earlier}, readSeed(settings));
    study.facts["matched_with"] = matchingBasis(study) + matching.given;
    if (matching.isNew)
        study.matches = matching.matches;
    if (gazetteer)
        study.sites = std::move(gazetteer->sites);
    study.saveMatchingAhead();
    bindDecisions(study.decisions, places, matching.matches);
    return obeyDecisions(log, places, matching, readLeastProbability(settings));
}

} // namespace

StudyPlaces placesOf(Log& log, Study& study, std::optional<GivenDecisions> given) {
    auto reading =
        inBackground([&] { return study.isNew() ? std::vector<LocatedPlace>() : readPlaces(study.file()); });
    const auto join = [&] { return joinPlaces(log, study.inputs->tables(), study.parameters()); };
    std::optional<PlaceInput> unchanged = inputsChanged(study) ? std::nullopt : std::optional(join());
    std::vector<LocatedPlace> earlier = lastRecords(log, std::move(reading));
    followEdition(log, study, earlier, given);
    StudyPlaces found{unchanged ? std::move(*unchanged) : join(), {}, std::move(earlier)};
    PlaceInput& places = found.places;
    followColleague(log, given, places.records);
    found.taken = takeDecisions(log, study, places, given);
    followIdentifications(log, study.decisions, places, found.earlier);
    places.decisions = study.decisions;
    if (study.inputs->has("GAZETTEER"))
        found.matches = matchStudy(log, study, places);
    else
        obeyDecisions(log, places);
    settleSites(log, places, found.matches, readLeastProbability(study.parameters()));
    noteLapsedRivals(log, places, found.earlier);
    return found;
}

QStringList conflictsIn(const DecisionLog& decisions) {
    QStringList conflicts;
    for (const QString& place : decisions.places())
        for (const DecisionLog::Conflict& conflict : decisions.conflictsOf(place))
            conflicts << tr("Id %1: %2").arg(place, conflictInWords(conflict));
    return conflicts;
}

} // namespace ptolemy::plugin
