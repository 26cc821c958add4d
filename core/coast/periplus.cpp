#include "core/coast/periplus.h"

#include "core/base/statistics.h"
#include "core/catalogue/text_order.h"
#include "core/coast/outlines.h"
#include "core/geo/neighbours.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

/// A step of the text is as likely a restart as not if it is six times as long as the usual one around it.
/// Where the ends of two passages were joined, twice as long will do. `ranks` are those of the places in the
/// text.
void findRestarts(const OrderedPlaces& places, const std::vector<int>& ranks, Periplus& coast) {
    constexpr int mostRowsApart = 10;
    constexpr std::size_t stepsAround = 15;
    std::vector<double> steps{0};
    for (std::size_t k = 1; k < coast.size(); ++k)
        steps.push_back(arcKm(places[coast[k - 1].place].preferred(), places[coast[k].place].preferred()));
    for (std::size_t k = 1; k < coast.size(); ++k) {
        const auto from = static_cast<std::ptrdiff_t>(k - std::min(k - 1, stepsAround));
        const auto to = static_cast<std::ptrdiff_t>(std::min(steps.size(), k + stepsAround));
        const double usual = std::max(finestStepKm, median({steps.begin() + from, steps.begin() + to}));
        const double longSteps =
            std::abs(ranks[coast[k].place] - ranks[coast[k - 1].place]) <= mostRowsApart ? 6 : 2;
        const double odds = std::pow(std::max(steps[k], usual) / (longSteps * usual), 6);
        coast[k].restart = odds / (1 + odds);
    }
}

/// Each inland place votes at the step of its province that it lies nearest to, unless it lies off that
/// step's end.
void findSeaSides(const OrderedPlaces& places, const Kinds& kinds, std::vector<Periplus>& coasts) {
    struct Province {
        std::vector<std::pair<Periplus*, std::size_t>> waypoints;
        std::vector<Pair> points;
        std::vector<AncientPoint> inland;
    };
    std::map<std::string_view, Province> provinces;
    for (Periplus& coast : coasts)
        for (std::size_t k = 0; k < coast.size(); ++k) {
            const Place& place = places[coast[k].place];
            provinces[place.province].waypoints.emplace_back(&coast, k);
            provinces[place.province].points.push_back(plain(place.preferred()));
        }
    for (const std::size_t i : places.order())
        if (settingOf(kinds.of(i)) == Setting::Inland)
            provinces[places[i].province].inland.push_back(places[i].preferred());
    for (const auto& [name, province] : provinces) {
        const NeighbourIndex index(province.points);
        for (const AncientPoint town : province.inland)
            for (const Neighbour& near : index.nearest(town, 1)) {
                const auto [coast, nearest] = province.waypoints[near.index];
                for (std::size_t k = std::max<std::size_t>(1, nearest); k <= nearest + 1 && k < coast->size();
                     ++k) {
                    const AncientPoint from = places[(*coast)[k - 1].place].preferred();
                    const Pair rates = kmPerDegreeAt(town.lat);
                    const Pair step = rates * shortest(places[(*coast)[k].place].preferred() - from);
                    const Pair arm = rates * shortest(town - from);
                    const double left = step.lon * arm.lat - step.lat * arm.lon;
                    if ((*coast)[k].restart < 0.5 &&
                        std::abs(left) > std::abs(sum(step * (arm - 0.5 * step))))
                        (*coast)[k].seaSide += left > 0 ? 1 : -1;
                }
            }
    }
    for (Periplus& coast : coasts)
        for (Waypoint& own : coast)
            own.seaSide = std::clamp(own.seaSide, -1, 1);
}

} // namespace

std::vector<Periplus> periploiOf(const OrderedPlaces& places, const Kinds& kinds) {
    std::vector<Periplus> coasts;
    const std::vector<std::size_t> text = textOrder(places);
    if (text.empty())
        return coasts;
    std::vector<int> ranks(text.size());
    for (int rank = 0; const std::size_t i : text)
        ranks[i] = rank++;
    std::vector<CoastPoint> points;
    for (std::size_t i = 0; i < places.size(); ++i)
        points.push_back({{}, settingOf(kinds.of(i))});
    for (const Outline& outline : joinCoasts(places, points, nullptr)) {
        Periplus& coast = coasts.emplace_back();
        for (const std::size_t i : outline)
            if (points[i].setting == Setting::Coast)
                coast.push_back({i});
        findRestarts(places, ranks, coast);
    }
    findSeaSides(places, kinds, coasts);
    return coasts;
}

} // namespace ptolemy
