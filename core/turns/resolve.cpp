#include "core/turns/resolve.h"

#include "core/turns/search.h"

namespace ptolemy {

ResolvedTurns resolveTurns(const OrderedPlaces& places, const TurnSettings& settings, Monitor& monitor) {
    const RotationOptions& given = settings.options;
    const bool anyGiven = given.pivot.lon || given.pivot.lat || given.angle;
    const Block block = settings.marked ? markedBlock(places) : Block(places.size(), true);
    const bool noneMarked = std::find(block.begin(), block.end(), true) == block.end();
    if (!settings.rotate || noneMarked || (given.angle && std::remainder(*given.angle, 360.0) == 0)) {
        if (settings.rotate ? noneMarked : anyGiven || settings.marked)
            monitor.decided(finding::RotationUnused{!settings.rotate});
        return {Turns::single(Rotation(), block)};
    }
    // The readings' sigmas belong to the corrected coordinates.
    const RotationSettings rotation{.options = given, .useReadingSigmas = false};
    if (!anyGiven && !settings.marked)
        return searchTurns(places, rotation, monitor);
    if (given.pivot.lon && given.pivot.lat && given.angle) {
        const AncientPoint pivot{*given.pivot.lon, *given.pivot.lat};
        monitor.decided(finding::RotationGiven{pivot, *given.angle});
        return {Turns::single(Rotation(pivot, *given.angle), block), {std::nullopt}};
    }
    monitor.decided(finding::RotationPartlyGiven{});
    const RotationEstimate estimate = estimateRotation(places, block, rotation, monitor);
    return {Turns::single(estimate.fit.rotation, block), {estimate}};
}

} // namespace ptolemy
