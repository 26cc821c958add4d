#include "core/rectify/rectify.h"

#include "core/base/format.h"
#include "core/base/parallel.h"
#include "core/coast/islands.h"
#include "core/rectify/locate.h"
#include "core/rectify/verdicts.h"
#include "core/turns/resolve.h"

namespace ptolemy {
namespace {

// Shares of the time, for the progress bar.
constexpr double afterTurns = 0.2;
constexpr double afterUnits = 0.7;

void checkInputs(const OrderedPlaces& places, const RectifySettings& settings) {
    settings.validate();
    validateCombinations(places.rows());
    if (places.identified().size() < fewestControlPoints)
        throw Error(concat("Too few control points: at least ", fewestControlPoints,
                           " places need an identification. Ids: ", listOf(places.ids(places.identified())),
                           "."));
}

TurnSettings turnSettingsOf(const RectifySettings& settings) {
    return {settings.rotate,
            settings.turnedKnown,
            {settings.scales,
             settings.pivot,
             settings.angle,
             {},
             {},
             settings.levels.overall,
             settings.probability}};
}

/// Every place as unidentified, on its side of the turn.
Rectification startingResult(const OrderedPlaces& places, const ResolvedTurns& resolved) {
    Rectification result;
    for (std::size_t t = 0; t < resolved.estimates.size(); ++t)
        result.turns.push_back({resolved.turns.rotations[t], resolved.estimates[t]});
    result.places.resize(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        result.places[i].turn = resolved.turns.numbers[i];
        result.places[i].used = places[i].preferred();
    }
    return result;
}

} // namespace

Rectification rectify(const OrderedPlaces& places, const RectifySettings& settings, Monitor& monitor) {
    checkInputs(places, settings);
    const ThreadLimit threads(settings.threads);
    Journal journal(monitor);

    // Find what was turned, and turn it back.
    const ResolvedTurns resolved = settings.land ? resolveTurns(withLandMasses(places, *settings.land),
                                                                turnSettingsOf(settings), journal)
                                                 : resolveTurns(places, turnSettingsOf(settings), journal);
    Rectification result = startingResult(places, resolved);
    monitor.progress(afterTurns);

    // Group the identified places into transformation units, and test each place.
    const std::vector<RegionSolution> regions = findUnits(places, resolved.turns, settings, journal);
    describeUnits(regions, settings, result, journal);
    checkUnits(places, settings, result, journal);
    const std::vector<TestedPlace> tested = testPlaces(regions, settings, result);
    monitor.progress(afterUnits);

    // Estimate the model of Ptolemy's errors from all identified places, and predict the others with it.
    result.land = settings.land;
    result.onlyFor = settings.onlyFor;
    result.model = assembleModel(places, tested, settings, result);
    estimateErrors(result.model, journal);
    const Strays strays = findStrays(places);
    settleSides(places, strays, resolved.searched, result, journal);
    locatePlaces(places, strays, settings.prediction, result, journal);

    result.findings = std::move(journal.findings);
    monitor.progress(1);
    return result;
}

void predictAgain(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor) {
    estimateErrors(result.model, monitor);
    locatePlaces(places, findStrays(places), method, result, monitor);
}

const char* statusName(Status status) {
    constexpr std::array<const char*, 4> names = {"consistent", "gross_error", "unassigned", "unidentified"};
    return names[static_cast<std::size_t>(status)];
}

void RectifySettings::validate() const {
    RotationOptions{.scales = scales, .pivot = pivot, .angle = angle, .probability = probability}.validate();
    validateSigmas(sigma);
    levels.validate();
    if (reachKm && !(*reachKm > 0))
        throw Error("The greatest distance between neighbours must be greater than zero.");
}

} // namespace ptolemy
