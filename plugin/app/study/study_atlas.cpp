#include "plugin/app/study/study_atlas.h"

#include "plugin/pipeline/decisions.h"
#include "plugin/qgis/input/land.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {

FinishedStudy::FinishedStudy(const QString& path, QgsProcessingContext& context) : Study(path, context) {
    if (!hasTable(study_table::places))
        fail(tr("The study \"%1\" has no result yet.").arg(path));
}

std::vector<LocatedPlace> FinishedStudy::lastResult(Log& log) const {
    std::vector<LocatedPlace> places = readPlaces(file());
    if (decisions.fingerprint() != facts.value("decisions_used")) {
        log.caution(tr(
            "The study's decisions have changed since its last run. Run it first, or the atlas lacks them."));
        return places;
    }
    DecisionLog present = decisions;
    QHash<QString, QStringList> names;
    for (const LocatedPlace& place : places)
        if (!present.historyOf(place.id).empty() && !place.written.isEmpty() && !place.readings.empty())
            names[place.id] = place.names + QStringList{place.written, place.inEdition().name};
    Log silent;
    setAsideForeign(silent, present, names);
    for (LocatedPlace& place : places)
        if (present.inForce(place.id).size() == place.decisions.size())
            addDecisions(place, present);
    return places;
}

Atlas FinishedStudy::atlasOf(Log& log, const std::vector<LocatedPlace>& records) const {
    return {records, landToPredictOn(log, inputs->tables(), parameters(), sitesInUse(records)).get(),
            inputs->labels()};
}

Computation FinishedStudy::computation() const {
    QStringList listed;
    for (auto setting = settings.begin(); setting != settings.end(); ++setting)
        if (!QStringList{"TITLE", "CREDITS", "EDITION", "VARIANTS_EDITION"}.contains(setting.key()))
            listed << setting.key() + '=' + *setting;
    if (inputs->has("LAND"))
        listed << tr("LAND, a coastline of our own");
    return {facts.value("written_by"), listed};
}

std::vector<ModernPoint> sitesInUse(const std::vector<LocatedPlace>& records) {
    std::vector<ModernPoint> sites;
    for (const LocatedPlace& place : records)
        if (place.match() != nullptr)
            sites.push_back(place.position());
    return sites;
}

} // namespace ptolemy::plugin
