#include "core/rectify/rectify.h"

#include "core/base/format.h"
#include "core/base/parallel.h"
#include "core/catalogue/readings.h"
#include "core/catalogue/strays.h"
#include "core/coast/islands.h"
#include "core/rectify/jackknife.h"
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
    const RotationOptions options{.scales = settings.scales,
                                  .pivot = settings.pivot,
                                  .angle = settings.angle,
                                  .alpha = settings.levels.overall,
                                  .probability = settings.probability};
    return {settings.rotate, settings.turnedKnown, options};
}

/// With the land masses, and the parts of a worldwide catalogue.
Catalogue forTurns(const OrderedPlaces& places, const Division& division, const Land* land) {
    Catalogue catalogue = land != nullptr ? withLandMasses(places, *land)
                                          : Catalogue(places.rows().begin(), places.rows().end());
    for (std::size_t i = 0; i < division.partOf.size() && division.worldwide; ++i)
        catalogue[i].part = division.partOf[i];
    return catalogue;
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

/// A member of a unit has shown that its coordinates are sound, and the error model needs its fewest control
/// points.
Strays straysAmong(const OrderedPlaces& places, const Rectification& result) {
    Strays strays = findStrays(places);
    const std::size_t sound =
        std::ranges::count_if(places.identified(), [&](std::size_t i) { return !strays.contains(i); });
    std::erase_if(strays, [&](const auto& stray) {
        const PlaceResult& place = result.places[stray.first];
        return place.unit || (place.match && sound < fewestControlPoints);
    });
    return strays;
}

/// The places with their likeliest readings, and then with the miscopied ones read as the text should have
/// them.
struct SoundText {
    SoundText(const OrderedPlaces& given, const Rectification& result)
        : likeliest(withLikeliestReadings(given)), read(likeliest, given.meridians()),
          strays(straysAmong(read, result)), emended(withoutStrays(read, strays)),
          places(emended, given.meridians()) {}

    Catalogue likeliest;
    OrderedPlaces read;
    Strays strays;
    Catalogue emended;
    OrderedPlaces places;
};

void reportStrays(const OrderedPlaces& places, const Strays& strays, Rectification& result,
                  Monitor& monitor) {
    std::vector<std::size_t> emended;
    for (const auto& [i, stray] : strays)
        if (stray.emendation) {
            result.places[i].emended = true;
            result.places[i].remarks.emplace_back(
                remark::Emended{arcDegrees(places[i].preferred(), stray.likelier), stray.slip});
            emended.push_back(i);
        }
    if (!emended.empty())
        monitor.decided(finding::Strays{places.ids(emended)});
}

} // namespace

Rectification rectify(const OrderedPlaces& places, const RectifySettings& settings, Monitor& monitor) {
    checkInputs(places, settings);
    const ThreadLimit threads(settings.threads);
    Journal journal(monitor);

    // Find what was turned, and turn it back.
    const Division division(places);
    const ResolvedTurns resolved =
        resolveTurns(forTurns(places, division, settings.land.get()), turnSettingsOf(settings), journal);
    Rectification result = startingResult(places, resolved);
    monitor.progress(afterTurns);

    // Group the identified places into transformation units, and test each place.
    const std::vector<RegionSolution> regions =
        findUnits(places, division, resolved.turns, settings, journal);
    describeUnits(places, regions, settings, result, journal);
    const std::vector<Link> chosen = testPlaces(regions, settings, result);
    if (settings.onlyFor.empty())
        leaveOutUnits(places, regions, result, journal);
    monitor.progress(afterUnits);

    // Choose among the readings, and read the miscopied places as the text should have them.
    const SoundText sound(places, result);
    reportStrays(sound.read, sound.strays, result, journal);

    // Estimate the model of Ptolemy's errors from the identified places, and predict each place with it.
    result.land = settings.land;
    result.onlyFor = settings.onlyFor;
    result.model = assembleModel(sound.places, chosen, settings, result);
    estimateErrors(result.model, journal);
    settleSides(sound.places, resolved.searched, result);
    locatePlaces(sound.places, settings.prediction, result, journal);

    result.findings = std::move(journal.findings);
    monitor.progress(1);
    return result;
}

void predictAgain(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor) {
    estimateErrors(result.model, monitor);
    locatePlaces(SoundText(places, result).places, method, result, monitor);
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
