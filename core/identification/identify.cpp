#include "core/identification/identify.h"

#include "core/base/format.h"
#include "core/catalogue/relatedness.h"
#include "core/identification/matcher.h"

#include <numeric>
#include <utility>

namespace ptolemy {
namespace {

constexpr int mostRounds = 20;
constexpr int mostLosses = 2;
/// A match becomes a control point at the first probability and stays one down to the second, so that the
/// doubtful ones settle.
constexpr double entering = 0.8;
constexpr double staying = 0.5;
/// Turns and habitats are looked for anew once the matches have grown by this factor.
constexpr double notableGrowth = 1.15;
/// The field is fitted anew if this share of them has changed.
constexpr double notableChange = 0.02;
/// With fewer matches, or less evidence, an agreement may be chance. More places offer more to choose from,
/// and so need more. Tuned on single provinces with the gazetteer of all other regions.
constexpr std::size_t fewestMatches = 6;
constexpr double leastEvidence = 20;
constexpr double evidencePerPlace = 0.1;
constexpr double ampleEvidence = 60;
/// Where the user's identifications set the frame, nothing was chosen to fit: odds of twenty to one.
constexpr double evidenceInAGivenFrame = 3;
/// A proposal this far from all of the user's candidates contradicts them.
constexpr double contradictingKm = 15;
// Shares of the time, for the progress bar.
constexpr double afterNames = 0.25;
constexpr double leftByARound = 0.75;

std::size_t countOf(const Positions& positions) {
    return std::count_if(positions.begin(), positions.end(), [](const auto& p) { return p.has_value(); });
}

double evidenceNeeded(const OrderedPlaces& places) {
    if (places.identified().size() >= fewestMatches && !unrelated(places, places.identified()))
        return evidenceInAGivenFrame;
    return std::min(ampleEvidence, leastEvidence + evidencePerPlace * static_cast<double>(places.size()));
}

[[noreturn]] void refuse(std::size_t seeds) {
    throw Error(
        concat("The gazetteer does not fit these places: ", seeds,
               " rare names match, but their sites do not lie as the places do. Is it of another region, or "
               "are its names or coordinates in other columns? For a small province, give a few "
               "identifications to start from."));
}

/// Each place's seed that agrees best with the frame, if it agrees at all or is the user's.
Positions startingPositions(const OrderedPlaces& places, const std::vector<Seed>& seeds,
                            const Coverage& coverage, std::uint64_t seed, const Monitor& monitor) {
    const std::vector<double> agreement = agreementWithFrame(seeds, coverage, seed, monitor);
    Positions positions(places.size());
    std::vector<double> best(places.size(), -1);
    for (std::size_t s = 0; s < seeds.size(); ++s)
        if (const std::size_t i = seeds[s].place;
            agreement[s] > best[i] && (agreement[s] > staying || !places[i].candidates.empty())) {
            best[i] = agreement[s];
            positions[i] = seeds[s].modern;
        }
    return positions;
}

/// `losses` counts how often each place has lost its match. Two doubtful neighbours could take turns for
/// ever.
Positions nextPositions(const OrderedPlaces& places, const Matcher& matcher, Positions positions,
                        std::vector<int>& losses) {
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (!places[i].candidates.empty() || (losses[i] >= mostLosses && !positions[i]))
            continue;
        const std::optional<ModernPoint> before = std::exchange(positions[i], std::nullopt);
        const std::vector<Proposal> proposals = matcher.identityOf(i).proposals;
        if (!proposals.empty() && proposals.front().placed() && matcher.originalOf(i) == i) {
            const bool kept = before && distanceKm(*before, proposals.front().position) <= sameSiteKm;
            if (proposals.front().probability >= (kept ? staying : entering))
                positions[i] = kept ? before : proposals.front().position;
        }
        losses[i] += before && positions[i] != before ? 1 : 0;
    }
    return positions;
}

PlaceIdentity verdictOn(const Place& place, PlaceIdentity identity, double minProbability) {
    if (identity.proposals.empty())
        return identity;
    const Proposal& first = identity.proposals.front();
    const bool answer = first.placed() && first.probability >= minProbability;
    identity.matched = answer && place.candidates.empty();
    identity.contradicted =
        answer && !identity.matched &&
        std::all_of(place.candidates.begin(), place.candidates.end(), [&](const Candidate& c) {
            return distanceKm(c.position, first.position) > contradictingKm;
        });
    return identity;
}

} // namespace

Identification identify(const OrderedPlaces& places, const std::vector<Wanted>& wanted,
                        const std::vector<Entry>& gazetteer, const IdentifySettings& settings,
                        Monitor& monitor) {
    if (!(settings.minProbability >= 0 && settings.minProbability <= 1))
        throw Error("The least probability must lie between 0 and 1.");

    if (gazetteer.empty())
        throw Error("The gazetteer has no sites.");

    // Find the sites with a like name, and the frame that the rarest names agree on.
    Matcher matcher(places, wanted, gazetteer, settings.land.get(), monitor);
    const std::vector<Seed> seeds = matcher.seeds();
    Positions positions = startingPositions(places, seeds, matcher.coverage(), settings.seed, monitor);
    monitor.progress(afterNames);

    // Predict each place from the matches of the others, and match again, until nothing changes.
    Identification result{.settled = false};
    Forecast forecast(places, settings.land.get());
    std::vector<int> losses(places.size());
    int changed = 0;
    for (double learnt = 0; !result.settled && result.rounds < mostRounds;) {
        const std::size_t count = countOf(positions);
        if (count < (places.identified().size() >= 3 ? 3 : fewestMatches))
            refuse(seeds.size());
        const bool thorough = static_cast<double>(count) > notableGrowth * learnt;
        learnt = thorough ? static_cast<double>(count) : learnt;
        forecast.learn(positions,
                       thorough                                               ? Forecast::Depth::Turns
                       : changed > notableChange * static_cast<double>(count) ? Forecast::Depth::Field
                                                                              : Forecast::Depth::Controls,
                       monitor);
        matcher.weigh(forecast, positions, monitor);
        const Positions before = std::exchange(positions, nextPositions(places, matcher, positions, losses));
        changed = std::inner_product(before.begin(), before.end(), positions.begin(), 0, std::plus(),
                                     std::not_equal_to());
        result.settled = changed == 0;
        monitor.progress(1 - (1 - afterNames) * std::pow(leftByARound, ++result.rounds));
    }
    if (matcher.evidence() < evidenceNeeded(places))
        refuse(seeds.size());

    result.turns = forecast.turnCount();
    for (std::size_t i = 0; i < places.size(); ++i)
        result.places.push_back(verdictOn(places[i], matcher.identityOf(i), settings.minProbability));
    monitor.progress(1);
    return result;
}

} // namespace ptolemy
