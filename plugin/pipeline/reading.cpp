#include "core/turns/resolve.h"
#include "plugin/pipeline/pipeline.h"

namespace ptolemy::plugin {

Places readPlaces(Run& run) {
    Places places = joinPlaces(run);
    obeyDecisions(run, places);
    addRivals(places);
    confinePlaces(run, places);
    return places;
}

Places readTurnedPlaces(Run& run, const RotationOptions& options) {
    Places places = readPlaces(run);
    if (run.text("ROTATED_FIELD").isEmpty()) {
        const std::optional<ResolvedTurns> found = partialTurns(places.ordered, options, run);
        for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
            places.catalogue[i].block = found ? found->turns.numbers[i] : 1;
            places.catalogue[i].turned = places.catalogue[i].block != 0;
        }
    }
    // The places of further blocks are neither this rotation's nor unturned.
    QStringList further;
    for (Place& place : places.catalogue)
        if (place.block > 1) {
            if (!place.candidates.empty())
                further << qs(place.id);
            place.turned = false;
            place.candidates.clear();
        }
    if (!further.isEmpty()) {
        run.note(tr("The places of further turned blocks take no part. Ids: %1.").arg(listOf(further)));
        places.ordered = OrderedPlaces(places.catalogue);
    }
    return places;
}

} // namespace ptolemy::plugin
