#include "plugin/study/study_places.h"

#include "plugin/input/matching.h"
#include "plugin/output/identified_layers.h"

namespace ptolemy::plugin {
namespace {

const QStringList placeInputs = {"ANCIENT", "VARIANTS", "MODERN"};
constexpr double afterMatching = 0.6;

void takeDecisions(Run& run, Study& study, const Places& places) {
    const QString now = timeNow();
    int count = 0;
    for (const QString& id : places.decisions.ids())
        for (Ruling ruling : places.decisions.of(id))
            if (!study.log.knows(id, ruling)) {
                ruling.time = ruling.time.isEmpty() ? now : ruling.time;
                study.log.add(id, ruling);
                ++count;
            }
    if (count > 0)
        run.note(tr("Decisions that were taken into the study: %1.").arg(count));
}

/// A decision that also stayed in the study's copy of MODERN could not be undone.
void clearDecisionCells(Study& study, Table modern) {
    const int column = modern.column("decision");
    bool cleared = false;
    for (Row& row : modern.rows)
        if (decisionIn(row.text(column)).value_or(Decision::Open) != Decision::Open) {
            row.values[column] = QVariant();
            cleared = true;
        }
    if (cleared)
        study.replaceInput("MODERN", modern);
}

void obeyLog(Run& run, const Study& study, Places& places) {
    places.decisions = {};
    const QMap<QString, std::vector<Ruling>> rulings = study.log.inForce();
    for (auto place = rulings.begin(); place != rulings.end(); ++place)
        for (const Ruling& ruling : *place)
            places.decisions.add(place.key(), ruling);
    obeyDecisions(run, places);
}

/// All besides the inputs that the matching depends on.
QString matchingBasis(const Study& study) {
    QStringList parts{QStringLiteral(PTOLEMY_VERSION)};
    for (auto setting = study.settings.begin(); setting != study.settings.end(); ++setting)
        if (QStringList{"MIN_PROBABILITY", "USE_COAST", "SEED", "NOTATION", "MODERN_CRS"}.contains(
                setting.key()) ||
            (setting.key().endsWith("_FIELD") &&
             !QStringList{"UNIT_FIELD", "SUBSET_FIELD", "REGION_FIELD"}.contains(setting.key())))
            parts << setting.key() + '=' + *setting;
    return parts.join(' ');
}

Layer findCandidates(Run& run, Study& study, const Places& places) {
    study.facts["matched_with"] = matchingBasis(study);
    if (!study.hasInput("GAZETTEER"))
        return IdentifiedLayers(places, {}, {},
                                {.places = std::vector<PlaceIdentity>(places.catalogue.size())})
            .everySite();
    QVariantMap parameters = study.parameters();
    parameters.remove("PREDICTION");
    Run part(run, parameters, study.inputs(Study::inputNames()), 0.05, afterMatching);
    const Gazetteer gazetteer = readGazetteer(part);
    const auto layerOf = [&](const Places& own, const Matching& matching) {
        return IdentifiedLayers(own, matching.names, gazetteer, matching.result).everySite();
    };
    const bool decided = !study.log.inForce().isEmpty();
    try {
        if (const Matching matching = matchPlaces(part, places, gazetteer);
            !matching.result.tentative || !decided) {
            logMatching(part, places, gazetteer, matching);
            if (matching.result.tentative)
                study.facts.remove("matched_with");
            return layerOf(places, matching);
        }
    } catch (const Error&) {
        if (!decided)
            throw;
    }
    run.note(tr("The names prove too little by themselves, so the matching starts from the accepted sites."));
    study.facts.remove("matched_with");
    QgsProcessingFeedback silent;
    Run aside(part, silent);
    Places helped = joinPlaces(aside);
    obeyLog(aside, study, helped);
    const Matching matching = matchPlaces(part, helped, gazetteer);
    logMatching(part, helped, gazetteer, matching);
    return layerOf(helped, matching);
}

/// What the panel knows of each place, with or without a result.
Layer indexOf(const Run& run, const Places& places) {
    const std::vector<QStringList> names = namesOf(run, places);
    const int greek = places.ancient.column("greek");
    Layer layer;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        const Place& place = places.catalogue[i];
        const QStringList own = namesToShow(names[i], places.row(i).text(greek));
        layer.add({{"id", place.id},
                   {"names", own.join('|')},
                   {"province", place.province},
                   {"lon", place.preferred().lon},
                   {"lat", place.preferred().lat}});
    }
    return layer;
}

int addMatches(Places& places, const Table& candidates) {
    QHash<QString, Place*> byId;
    for (Place& place : places.catalogue)
        byId[qs(place.id)] = &place;
    const auto column = [&](const char* name) { return candidates.require(name, tr("the study")); };
    const int chosen = column("chosen");
    const int id = column("id");
    const int name = column("name");
    const PerAxis<int> site{column("lon"), column("lat")};
    int count = 0;
    for (const Row& row : candidates.rows)
        if (Place* place = byId.value(row.text(id)); place != nullptr && row.values[chosen].toBool()) {
            places.addCandidate(*place, {{row.values[site.lon].toDouble(), row.values[site.lat].toDouble()},
                                         row.text(name),
                                         Decision::Open,
                                         true});
            ++count;
        }
    return count;
}

} // namespace

StudyPlaces placesOf(Run& run, Study& study) {
    Run::Snapshots inputs = study.inputs(placeInputs);
    // The project's layer Decisions belongs to runs outside any study, so only a new study takes it unasked.
    if (const Snapshot& decisions = run.snapshot("DECISIONS");
        !decisions.uri.isEmpty() && (study.isNew() || !decisions.implicit))
        inputs["DECISIONS"] = decisions;
    Run part(run, study.parameters(), inputs, 0.05, 0.05);
    StudyPlaces found{joinPlaces(part), {}};
    Places& places = found.places;
    takeDecisions(run, study, places);
    clearDecisionCells(study, places.modern);
    places.decisions = {};

    std::optional<StoredTable> candidates;
    if (!study.inputsChanged() && study.facts.value("matched_with") == matchingBasis(study))
        candidates = study.earlier(study_table::candidates);
    if (!candidates) {
        const Layer layer = findCandidates(run, study, places);
        study.put(study_table::candidates, layer);
        study.put(study_table::index, indexOf(part, places));
        candidates = storedFrom(layer);
    } else if (study.hasInput("GAZETTEER")) {
        run.note(tr(
            "The matches with the gazetteer stand, since the inputs and their settings have not changed."));
    }
    found.candidates = tableFrom(*candidates, study_table::candidates);
    found.matched = addMatches(places, found.candidates);
    obeyLog(part, study, places);
    return found;
}

} // namespace ptolemy::plugin
