#include "plugin/app/study/study_atlas.h"

#include "plugin/app/algorithms/recipes.h"
#include "plugin/pipeline/decisions.h"
#include "plugin/qgis/input/land.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {

FinishedStudy::FinishedStudy(const QString& path, QgsProcessingContext& context)
    : definitions_(makeAlgorithm(defineStudy)->create()), study_(path, *definitions_, context) {
    if (!study_.hasTable(study_table::places))
        fail(tr("The study \"%1\" has no result yet.").arg(path));
}

std::vector<LocatedPlace> FinishedStudy::records(Log& log) const {
    std::vector<LocatedPlace> places = readPlaces(study_.file());
    if (study_.decisions.fingerprint() != study_.facts.value("decisions_used")) {
        log.caution(tr(
            "The study's decisions have changed since its last run. Run it first, or the atlas lacks them."));
        return places;
    }
    DecisionLog decisions = study_.decisions;
    QHash<QString, QStringList> names;
    for (const LocatedPlace& place : places)
        if (!decisions.historyOf(place.id).empty() && !place.written.isEmpty() && !place.readings.empty())
            names[place.id] = place.names + QStringList{place.written, place.inEdition().name};
    Log silent;
    setAsideForeign(silent, decisions, names);
    for (LocatedPlace& place : places)
        if (decisions.inForce(place.id).size() == place.decisions.size())
            addDecisions(place, decisions);
    return places;
}

Atlas FinishedStudy::atlasOf(Log& log, const std::vector<LocatedPlace>& records) const {
    return {records,
            landToPredictOn(log, study_.inputs->tables(), study_.parameters(), sitesInUse(records)).get(),
            study_.inputs->labels()};
}

Computation FinishedStudy::computation() const {
    QStringList settings;
    for (auto setting = study_.settings.begin(); setting != study_.settings.end(); ++setting)
        if (!QStringList{"TITLE", "CREDITS", "EDITION", "VARIANTS_EDITION"}.contains(setting.key()))
            settings << setting.key() + '=' + *setting;
    if (study_.inputs->has("LAND"))
        settings << tr("LAND, a coastline of our own");
    return {study_.facts.value("written_by"), settings};
}

std::vector<ModernPoint> sitesInUse(const std::vector<LocatedPlace>& records) {
    std::vector<ModernPoint> sites;
    for (const LocatedPlace& place : records)
        if (place.match() != nullptr)
            sites.push_back(place.position());
    return sites;
}

} // namespace ptolemy::plugin
