#include "core/coast/kinds.h"

#include "core/base/lists.h"
#include "core/base/parallel.h"
#include "core/catalogue/text_order.h"

#include <map>
#include <set>

namespace ptolemy {
namespace {

/// A coastal place lies within this distance of today's shore, and a place farther out is at sea.
constexpr int coastalKm = 12;
/// A place this far inland was never on the coast.
constexpr int inlandKm = 40;
/// Working lists have a few wrong identifications in a hundred. Four times as many contradict the land.
constexpr double misplacedShare = 0.12;
/// A type that only its places show to be islands excuses them up to this share, or any map would fit.
constexpr double islandShare = 0.25;

struct Tally {
    double all = 0;
    double coastal = 0;
    double insular = 0;
    double inland = 0;

    void add(const Land& land, ModernPoint position) {
        // Less land than this percentage within 45 km makes an island.
        constexpr int islandLand = 15;
        const Land::Terrain terrain = land.at(position);
        ++all;
        ++(terrain.inlandKm > coastalKm ? inland : terrain.farLand < islandLand ? insular : coastal);
    }

    /// What three quarters of five or more places show.
    PlaceKind kindFor(PlaceKind worded) const {
        constexpr double fewest = 5;
        const auto most = [&](double count) { return all >= fewest && 4 * count >= 3 * all; };
        const Setting setting = settingOf(worded);
        if (most(inland))
            return PlaceKind::Inland;
        if (setting == Setting::Unknown && most(coastal + insular))
            return insular > coastal ? PlaceKind::Island : PlaceKind::Shore;
        return worded;
    }
};

/// The places of one type.
struct ListedType {
    PlaceKind worded = PlaceKind::Unknown;
    Tally tally = {};
    /// Its provinces, and those of them that have an identified place of it.
    std::set<std::string_view> provinces = {};
    std::set<std::string_view> shown = {};

    /// One type may serve for lists of the coast and of the interior, as "boundary" does. So a few provinces
    /// do not speak for many.
    PlaceKind kind() const {
        constexpr std::size_t ampleProvinces = 10;
        return shown.size() >= ampleProvinces || 2 * shown.size() >= provinces.size() ? tally.kindFor(worded)
                                                                                      : worded;
    }
};

/// For each place, the first of its list: the run of its type and province in the text.
std::vector<std::size_t> listsOf(const OrderedPlaces& places) {
    std::vector<std::size_t> lists = indexRun(places.size());
    const std::vector<std::size_t> text = textOrder(places);
    for (std::size_t k = 1; k < text.size(); ++k)
        if (const Place& own = places[text[k]], &last = places[text[k - 1]];
            own.type == last.type && own.province == last.province)
            lists[text[k]] = lists[text[k - 1]];
    return lists;
}

/// A name refines its type where they agree. "Mount X" in a list of the coast is on the coast, but a river's
/// mouth is there in any list.
PlaceKind combined(PlaceKind ofType, PlaceKind ofName) {
    if (ofName == PlaceKind::Unknown ||
        (ofType != PlaceKind::Unknown && settingOf(ofName) == Setting::Inland))
        return ofType;
    // Inland towns are called Akrai or Naissos.
    const bool mereName =
        settingOf(ofType) == Setting::Inland && (ofName == PlaceKind::Cape || ofName == PlaceKind::Island);
    return ofType == PlaceKind::Island || mereName ? ofType : ofName;
}

} // namespace

PlaceKind kindOfType(std::string type) {
    std::transform(type.begin(), type.end(), type.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
    return kindIn(type);
}

Kinds::Kinds(const OrderedPlaces& places, const Land& land, const std::vector<KnownSite>& sites)
    : kinds_(places.size()) {
    std::vector<PlaceKind> names(places.size());
    std::vector<char> upriver(places.size());
    parallelFor(places.size(), [&](std::size_t i) {
        const PlaceKind told = places[i].kind;
        names[i] = kindIn(places[i].name);
        if (told == PlaceKind::Mouth ||
            (names[i] == PlaceKind::Unknown && (told == PlaceKind::Cape || told == PlaceKind::Island) &&
             told != kindOfType(places[i].type)))
            names[i] = told;
        // A coast has its bends too.
        const bool ofRiver =
            isPartOfRiver(told) && (told != PlaceKind::Bend || !places[i].river.name.empty());
        upriver[i] = static_cast<char>(ofRiver || liesUpriver(places[i].name));
    });
    std::map<std::string_view, ListedType> types;
    for (const Place& place : places.rows()) {
        if (!types.contains(place.type))
            types[place.type] = {kindOfType(place.type)};
        types[place.type].provinces.insert(place.province);
    }
    const std::vector<std::size_t> lists = listsOf(places);
    std::vector<Tally> byList(places.size());
    // Places without a type are no kind: those that are identified do not speak for the rest.
    for (const KnownSite& site : sites)
        if (const Place& place = places[site.place];
            names[site.place] == PlaceKind::Unknown && !place.type.empty()) {
            types[place.type].shown.insert(place.province);
            types[place.type].tally.add(land, site.position);
            byList[lists[site.place]].add(land, site.position);
        }
    for (std::size_t i = 0; i < places.size(); ++i) {
        const ListedType& type = types[places[i].type];
        const PlaceKind listed =
            type.kind() != PlaceKind::Unknown ? type.kind() : byList[lists[i]].kindFor(PlaceKind::Unknown);
        // What was only learnt of a type says less than a word in the name.
        kinds_[i] = upriver[i] != 0 ? PlaceKind::Inland
                    : type.worded == PlaceKind::Unknown && names[i] != PlaceKind::Unknown
                        ? names[i]
                        : combined(listed, names[i]);
    }

    const auto worded = [&](const KnownSite& site) {
        return upriver[site.place] != 0
                   ? Setting::Inland
                   : settingOf(combined(types[places[site.place].type].worded, names[site.place]));
    };
    const auto learntIsland = [&](const KnownSite& site) {
        return worded(site) == Setting::Unknown && of(site.place) == PlaceKind::Island;
    };
    const auto count = static_cast<double>(sites.size());
    const bool fewIslands =
        static_cast<double>(std::count_if(sites.begin(), sites.end(), learntIsland)) <= islandShare * count;
    for (const KnownSite& site : sites) {
        const int km = land.at(site.position).inlandKm;
        const bool island = worded(site) == Setting::Island || (fewIslands && learntIsland(site));
        misplaced_ +=
            (km < -coastalKm && !island) || (km > inlandKm && worded(site) == Setting::Coast) ? 1 : 0;
    }
    contradicted_ = misplaced_ >= 2 && static_cast<double>(misplaced_) > misplacedShare * count;
}

} // namespace ptolemy
