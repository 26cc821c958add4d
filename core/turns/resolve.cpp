#include "core/turns/resolve.h"

#include "core/catalogue/relatedness.h"
#include "core/turns/search.h"
#include "core/turns/surroundings.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

/// A given rotation is that of a found block if their angles differ by less than this.
constexpr double sameAngle = 15;

/// The marked blocks by their numbers; all places if none are marked.
std::map<int, Block> givenBlocks(const OrderedPlaces& places, bool marked) {
    std::map<int, Block> blocks;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (!marked || places[i].turn != 0)
            blocks.try_emplace(marked ? places[i].turn : 1, places.size()).first->second[i] = true;
    return blocks;
}

std::optional<Rotation> wholeRotation(const RotationOptions& given) {
    if (!given.pivot.lon || !given.pivot.lat || !given.angle)
        return std::nullopt;
    return Rotation({*given.pivot.lon, *given.pivot.lat}, *given.angle);
}

/// Among the unturned places and its own, without those of other blocks.
RotationEstimate estimateGiven(const OrderedPlaces& places, const Block& block, bool marked,
                               const RotationSettings& settings, Monitor& monitor) {
    Block chosen(places.size());
    std::vector<std::size_t> members;
    for (const std::size_t i : places.identified()) {
        chosen[i] = block[i] || (marked && places[i].turn == 0);
        if (block[i])
            members.push_back(i);
    }
    if (unrelated(places, members))
        throw Error(monitor.sentence(finding::Unrelated{members.size(), {}}));
    const Surroundings near(places, chosen);
    return estimateRotation(near.places(), near.inward(block), settings, monitor);
}

} // namespace

std::optional<ResolvedTurns> partialTurns(const OrderedPlaces& places, const RotationOptions& options,
                                          Monitor& monitor) {
    QuietMonitor quiet(&monitor);
    ResolvedTurns found = searchTurns(
        places,
        {.options = {.scales = options.scales, .alpha = options.alpha, .probability = options.probability},
         .useReadingSigmas = false},
        quiet);
    const std::size_t turned = std::ranges::count_if(
        places.identified(), [&](std::size_t i) { return found.turns.numbers[i] != 0; });
    if (turned == 0 || 2 * turned > places.identified().size() ||
        (options.angle &&
         std::abs(std::remainder(*options.angle - found.turns.rotations.front().angle(), 360.0)) > sameAngle))
        return std::nullopt;
    monitor.decided(finding::PartlyTurned{turned, places.identified().size()});
    monitor.replay(quiet.findings);
    return found;
}

ResolvedTurns resolveTurns(const OrderedPlaces& places, const TurnSettings& settings, Monitor& monitor) {
    const RotationOptions& given = settings.options;
    const bool anyGiven = given.pivot.lon || given.pivot.lat || given.angle;
    const std::map<int, Block> blocks = givenBlocks(places, settings.marked);
    ResolvedTurns resolved{{{}, std::vector<int>(places.size())}};
    if (!settings.rotate || blocks.empty()) {
        if (settings.rotate || anyGiven || settings.marked)
            monitor.decided(finding::RotationUnused{!settings.rotate});
        return resolved;
    }
    // The readings' sigmas belong to the corrected coordinates.
    RotationSettings rotation{.options = given, .useReadingSigmas = false};
    if (!anyGiven && !settings.marked)
        return searchTurns(places, rotation, monitor);
    if (const std::optional<Rotation> whole = wholeRotation(given);
        whole && whole->angle() != 0 && !settings.marked)
        if (std::optional<ResolvedTurns> found = partialTurns(places, given, monitor)) {
            monitor.decided(finding::RotationGiven{whole->pivot(), *given.angle});
            found->turns.rotations.front() = *whole;
            found->estimates.front().reset();
            return *found;
        }

    // What is given holds for the first block.
    for (const auto& [number, block] : blocks) {
        const RotationOptions options = rotation.options;
        if (!options.angle || std::remainder(*options.angle, 360.0) != 0) {
            const std::optional<Rotation> whole = wholeRotation(options);
            monitor.decided(whole ? Finding(finding::RotationGiven{whole->pivot(), options.angle.value_or(0)})
                                  : finding::RotationPartlyGiven{});
            const auto& estimate = resolved.estimates.emplace_back(
                whole ? std::nullopt
                      : std::optional(estimateGiven(places, block, settings.marked, rotation, monitor)));
            resolved.turns.rotations.push_back(estimate ? estimate->fit.rotation
                                                        : whole.value_or(Rotation()));
            for (std::size_t i = 0; i < places.size(); ++i)
                if (block[i])
                    resolved.turns.numbers[i] = static_cast<int>(resolved.estimates.size());
        }
        rotation.options.pivot = {};
        rotation.options.angle.reset();
    }
    return resolved;
}

} // namespace ptolemy
