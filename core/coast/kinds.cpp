#include "core/coast/kinds.h"

#include "core/base/parallel.h"
#include "core/coast/weighting.h"

#include <map>

namespace ptolemy {
namespace {

using Sightings = std::vector<Habitat::Sighting>;

/// The word of a type or name gives way if another habitat makes its places this much likelier, as a
/// logarithm.
constexpr double wordWeight = 4;
/// Without a word, a habitat needs this much.
constexpr double leastEvidence = 2;
/// A place is misplaced this far out at sea, or this far inland if it is coastal.
constexpr int atSeaKm = 12;
constexpr int inlandKm = 40;
/// Of the scholars' identifications 3% are misplaced. More than this share and two places contradict the
/// land.
constexpr double misplacedShare = 0.12;

/// A type that only its places show to be islands excuses them up to this share, or any map would fit.
constexpr double islandShare = 0.25;

/// A kind is not taken for coastal or insular from a few places, or from a mixed lot.
bool plainlyShown(Setting setting, const Sightings& sightings) {
    constexpr std::size_t fewest = 5;
    constexpr double leastShare = 0.75;
    const auto maritime = std::count_if(sightings.begin(), sightings.end(),
                                        [](const Habitat::Sighting& s) { return !isInland(s.found); });
    return (setting != Setting::Coast && setting != Setting::Island) ||
           (sightings.size() >= fewest &&
            static_cast<double>(maritime) >= leastShare * static_cast<double>(sightings.size()));
}

/// The usual habitat that suits the sightings best, with a head start for the one that the words suggest.
Landmark likeliestLandmark(Landmark suggested, const Sightings& sightings) {
    const auto evidenceFor = [&](Landmark landmark) {
        const Habitat habitat = Habitat::usualFor(landmark);
        double total = 0;
        for (const Habitat::Sighting& sighting : sightings)
            total += habitat.evidenceOf(sighting);
        return total;
    };
    Landmark best = suggested;
    double most = evidenceFor(suggested) + (suggested == Landmark::None ? leastEvidence : wordWeight);
    for (const Landmark other : {Landmark::None, Landmark::Shore, Landmark::Island, Landmark::Upland})
        if (const double evidence = evidenceFor(other); evidence > most &&
                                                        settingOf(other) != settingOf(suggested) &&
                                                        plainlyShown(settingOf(other), sightings)) {
            most = evidence;
            best = other;
        }
    return best;
}

/// A name refines its type where they agree. "Mount X" in a list of the coast is on the coast, but a river's
/// mouth is there in any list.
Landmark combined(Landmark ofType, Landmark ofName) {
    if (ofName == Landmark::None || (ofType != Landmark::None && ofName == Landmark::Upland))
        return ofType;
    // Inland towns are called Akrai or Naissos.
    const bool mereName =
        ofType == Landmark::Upland && (ofName == Landmark::Cape || ofName == Landmark::Island);
    return ofType == Landmark::Island || mereName ? ofType : ofName;
}

} // namespace

Kinds::Kinds(const OrderedPlaces& places, const Land& land, const std::vector<Sighted>& sighted)
    : kinds_(places.size()) {
    std::vector<Landmark> names(places.size());
    parallelFor(places.size(), [&](std::size_t i) { names[i] = landmarkIn(places[i].name); });
    Sightings all(sighted.size());
    parallelFor(sighted.size(), [&](std::size_t s) {
        all[s] = {classOf(land.at(sighted[s].position)), offeredBy(land, sighted[s].estimate)};
    });

    using Kind = std::pair<std::string_view, Landmark>;
    std::map<Kind, Sightings> byKind;
    for (std::size_t s = 0; s < sighted.size(); ++s)
        byKind[{places[sighted[s].place].type, names[sighted[s].place]}].push_back(all[s]);
    std::map<Kind, std::size_t> numbers;
    std::vector<Setting> suggested;
    for (const std::size_t i : places.order()) {
        const Kind kind(places[i].type, names[i]);
        const auto [entry, fresh] = numbers.emplace(kind, habitats_.size());
        kinds_[i] = entry->second;
        if (!fresh)
            continue;
        std::string type = places[i].type;
        std::transform(type.begin(), type.end(), type.begin(),
                       [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
        // Places without a type are no kind: those that are identified do not speak for the rest.
        const Landmark ofType =
            type.empty() ? Landmark::None
                         : likeliestLandmark(landmarkIn(type), byKind[{kind.first, Landmark::None}]);
        // What was only learnt of a type says less than a word in the name.
        const bool byName = landmarkIn(type) == Landmark::None && names[i] == Landmark::Upland;
        const Landmark worded = byName ? names[i] : combined(ofType, names[i]);
        const Landmark landmark =
            type.empty() && worded == Landmark::None ? worded : likeliestLandmark(worded, byKind[kind]);
        habitats_.push_back(Habitat::usualFor(landmark).refinedBy(byKind[kind]));
        suggested.push_back(settingOf(combined(landmarkIn(type), names[i])));
    }

    const auto learntIsland = [&](const Sighted& place) {
        return suggested[kinds_[place.place]] == Setting::Unknown && !places[place.place].type.empty() &&
               habitatOf(place.place).setting == Setting::Island;
    };
    const bool fewIslands =
        static_cast<double>(std::count_if(sighted.begin(), sighted.end(), learntIsland)) <=
        islandShare * static_cast<double>(sighted.size());
    for (const Sighted& place : sighted) {
        const int km = land.at(place.position).inlandKm;
        const Setting setting = suggested[kinds_[place.place]];
        const bool island = setting == Setting::Island || (fewIslands && learntIsland(place));
        misplaced_ += (km < -atSeaKm && !island) || (km > inlandKm && setting == Setting::Coast) ? 1 : 0;
    }
    contradicted_ = misplaced_ >= 2 &&
                    static_cast<double>(misplaced_) > misplacedShare * static_cast<double>(sighted.size());
}

} // namespace ptolemy
