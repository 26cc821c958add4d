#include "core/analysis/turn.h"

#include "core/analysis/turn_search.h"
#include "core/text/format.h"

#include <algorithm>

namespace ptolemy {
namespace {

void turnAll(Catalogue& places, bool turned) {
    for (Place& place : places)
        place.turned = turned;
}

} // namespace

Turn resolveTurn(Catalogue& places, const RectifySettings& settings, Monitor& monitor) {
    const bool anyGiven = settings.pivot.lon || settings.pivot.lat || settings.angle;
    const bool noneMarked = settings.turnedKnown && std::none_of(places.begin(), places.end(),
                                                                 [](const Place& p) { return p.turned; });
    if (!settings.rotate || noneMarked || (settings.angle && std::remainder(*settings.angle, 360.0) == 0)) {
        if (!settings.rotate && (anyGiven || settings.turnedKnown))
            monitor.warn("The rotation is switched off, so its pivot, angle and turned places are not used.");
        else if (noneMarked)
            monitor.warn("No place is marked as turned, so no rotation is applied.");
        turnAll(places, false);
        return {};
    }

    RotationSettings rotation;
    rotation.options = {settings.scales,         settings.pivot,      settings.angle, {}, {},
                        settings.levels.overall, settings.probability};
    rotation.useReadingSigmas = false;
    if (!anyGiven && !settings.turnedKnown)
        return searchTurn(places, rotation, monitor);
    if (!settings.turnedKnown)
        turnAll(places, true);
    if (settings.pivot.lon && settings.pivot.lat && settings.angle) {
        monitor.log(concat("Rotation as given: ", formatAngle(*settings.angle), " about ",
                           formatAngle(*settings.pivot.lon), ", ", formatAngle(*settings.pivot.lat), "."));
        return {Rotation({*settings.pivot.lon, *settings.pivot.lat}, *settings.angle)};
    }
    monitor.log("What is not given of the rotation is estimated from the turned places.");
    const RotationEstimate estimate = estimateRotation(places, rotation, monitor);
    return {estimate.fit.rotation, estimate};
}

} // namespace ptolemy
