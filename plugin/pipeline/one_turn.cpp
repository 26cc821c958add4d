#include "core/turns/resolve.h"
#include "plugin/pipeline/pipeline.h"

namespace ptolemy::plugin {

void keepOneTurn(Log& log, Places& places, const RotationOptions& options, bool marked) {
    if (!marked) {
        const std::optional<ResolvedTurns> found = partialTurns(places.ordered, options, log);
        for (std::size_t i = 0; i < places.catalogue.size(); ++i)
            places.catalogue[i].turn = found ? found->turns.numbers[i] : 1;
    }
    // The places of further blocks are neither this rotation's nor unturned.
    QStringList further;
    for (Place& place : places.catalogue)
        if (place.turn > 1) {
            if (!place.candidates.empty())
                further << qs(place.id);
            place.turn = 0;
            place.candidates.clear();
        }
    if (!further.isEmpty()) {
        log.note(tr("The places of further turned blocks take no part. Ids: %1.").arg(listOf(further)));
        places.ordered = OrderedPlaces(places.catalogue);
    }
}

} // namespace ptolemy::plugin
