#include "core/identification/identify.h"

#include "core/base/fitted.h"
#include "core/catalogue/readings.h"
#include "core/catalogue/relatedness.h"
#include "core/catalogue/strays.h"
#include "core/identification/answers.h"
#include "core/identification/emendations.h"
#include "core/identification/rivers.h"
#include "core/identification/rounds.h"
#include "core/identification/seed_checks.h"
#include "core/identification/starts.h"

namespace ptolemy {
namespace {

/// With less evidence than this, as a logarithm, an agreement may be chance, since the frame was chosen to
/// fit. More places offer more to choose from, and so need more. The benchmark checks these with gazetteers
/// of other regions.
constexpr double leastEvidence = 20;
constexpr double evidencePerPlace = 0.1;
constexpr double ampleEvidence = 60;
/// Where the user's identifications set the frame, nothing was chosen to fit: odds of twenty to one.
constexpr double evidenceInAGivenFrame = 3;
constexpr double afterNames = 0.2;

double evidenceNeeded(const OrderedPlaces& places, bool given) {
    if (given && places.identified().size() >= 3 && !unrelated(places, places.identified()))
        return evidenceInAGivenFrame;
    return std::min(ampleEvidence, leastEvidence + evidencePerPlace * static_cast<double>(places.size()));
}

} // namespace

bool isAmong(ModernPoint position, const std::vector<ModernPoint>& sites) {
    constexpr double roundingKm = 0.2;
    return std::any_of(sites.begin(), sites.end(),
                       [&](ModernPoint site) { return arcKm(site, position) <= roundingKm; });
}

Identification identify(const OrderedPlaces& given, const std::vector<Wanted>& wanted,
                        const std::vector<Entry>& gazetteer, const IdentifySettings& settings,
                        Monitor& monitor) {
    if (!(settings.minProbability >= 0 && settings.minProbability <= 1))
        throw Error("The least probability must lie between 0 and 1.");
    if (gazetteer.empty())
        throw Error("The gazetteer has no sites.");

    // A miscopied place is sought where the text should have it.
    const Catalogue likeliest = withLikeliestReadings(given);
    const OrderedPlaces read(likeliest, given.meridians());
    const Catalogue text = withoutStrays(read, findStrays(read));
    const OrderedPlaces places(text, given.meridians());

    // Find the sites with a like name. The rarest names are the seeds of the search.
    Matcher matcher(places, wanted, gazetteer, settings.land.get(), fitted::matchWeights, monitor);
    monitor.progress(afterNames);
    const std::vector<Seed> seeds = matcher.seeds(false);
    refuseNonsense(seeds);

    // Match by the names alone if they suffice, and else with the help of the user's identifications.
    Rounds rounds(places, matcher, settings.land.get(), monitor);
    const auto succeeds = [&](const std::vector<Seed>& from, bool helped) {
        return rounds.matchAll(from, helped, settings.seed) &&
               matcher.evidence() >= evidenceNeeded(places, helped);
    };
    if (!succeeds(seeds, false) || !rounds.obeyUser())
        if (const std::vector<Seed> helped = matcher.seeds(true);
            places.identified().empty() || !succeeds(helped, true))
            return offerStarts(places, matcher, gazetteer, helped.size());

    Identification result{.rounds = rounds.count(), .turns = rounds.turnCount()};
    for (std::size_t i = 0; i < places.size(); ++i)
        result.places.push_back(matcher.identityOf(i));
    identifyRivers(places, matcher, rounds.predictor(), gazetteer, settings.land.get(), result);
    for (std::size_t i = 0; i < places.size(); ++i)
        chooseAnswer(given[i], result.places[i], settings.minProbability);
    offerEmendations(places, matcher, result);
    monitor.progress(1);
    return result;
}

} // namespace ptolemy
