#include "core/coast/outlines.h"

#include "core/base/statistics.h"
#include "core/catalogue/text_order.h"
#include "core/coast/kinds.h"
#include "core/coast/shore.h"
#include "core/geo/hull.h"
#include "core/geo/neighbours.h"
#include "core/text/phrases.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <set>

namespace ptolemy {
namespace {

/// A mouth is often called by its river's name alone, and an estuary "ae.".
bool isNamedAsCoastal(const Place& place) {
    const Words head = phraseOf(wordsIn(place.name)).head;
    const PlaceKind kind = kindIn(place.name);
    return settingOf(kind) == Setting::Coast ||
           (kind == PlaceKind::Unknown && std::ranges::any_of(head, [](const std::string& word) {
                return kindNamedBy(word) == PlaceKind::Mouth || kindNamedBy(word) == PlaceKind::River;
            }));
}

/// Such as "the one west of it", which is no name and speaks of no coast.
bool isDescription(const Place& place) {
    const Words words = wordsIn(place.name);
    return !words.empty() && isParticle(words.front()) && settingOf(kindIn(place.name)) != Setting::Coast;
}

class CoastJoiner {
public:
    CoastJoiner(const OrderedPlaces& places, const std::vector<CoastPoint>& located, const Land* land)
        : places_(places), located_(located), shore_(land != nullptr ? &land->shore() : nullptr),
          links_(places.size()), chains_(places.size()), stepKm_(places.size()) {
        for (const Place& place : places.rows())
            vectors_.push_back(unitVector(place.preferred()));
        std::map<std::string_view, int> votes;
        for (std::size_t i = 0; i < places.size(); ++i)
            votes[places[i].type] += located[i].setting == Setting::Coast ? 1 : -1;
        for (const auto& [type, count] : votes)
            if (!type.empty() && (count > 0 || settingOf(kindOfType(std::string(type))) == Setting::Coast))
                coastalTypes_.insert(type);
    }

    std::vector<Outline> join() {
        // A handful of rows cannot show whether they have an order.
        constexpr std::size_t handful = 15;
        std::vector<std::size_t> text = textOrder(places_);
        for (std::size_t i = text.size(); i < places_.size() && places_.size() < handful; ++i)
            text.push_back(i);
        std::map<std::string_view, std::vector<std::size_t>> provinces;
        for (const std::size_t i : text)
            provinces[places_[i].province].push_back(i);
        for (const auto& [name, members] : provinces)
            followText(withoutDetours(withoutReturns(coastalAmong(members))));
        joinEnds();
        return lines();
    }

private:
    double km(std::size_t a, std::size_t b) const { return chordKm(vectors_[a], vectors_[b]); }
    double detourKm(std::size_t a, std::size_t by, std::size_t b) const {
        return km(a, by) + km(by, b) - km(a, b);
    }

    /// A description that stands beside a river's source in the text, and lies towards it, is of that river
    /// too.
    bool goesWithRiver(const std::vector<std::size_t>& members, std::size_t k, std::size_t mouth) const {
        const auto leadsTo = [&](std::size_t other) {
            return other < members.size() && liesUpriver(places_[members[other]].name) &&
                   km(members[k], members[other]) < 0.8 * km(mouth, members[other]);
        };
        return isDescription(places_[members[k]]) && (leadsTo(k - 1) || leadsTo(k + 1));
    }

    /// Those that have a coastal type or name, and the towns that the text has between two of these and that
    /// lie on the way. A point that the text repeats counts once.
    std::vector<std::size_t> coastalAmong(const std::vector<std::size_t>& members) const {
        constexpr std::size_t mostTownsBetween = 8;
        const bool typed = !coastalTypes_.empty();
        std::vector<std::size_t> coast;
        std::vector<std::size_t> towns;
        for (std::size_t k = 0; k < members.size(); ++k) {
            const std::size_t i = members[k];
            const Place& place = places_[i];
            const Setting setting = located_[i].setting;
            if (liesUpriver(place.name) || setting == Setting::Island ||
                kindIn(place.name) == PlaceKind::Island ||
                (!coast.empty() && goesWithRiver(members, k, coast.back())) ||
                std::ranges::any_of(coast, [&](std::size_t j) { return km(i, j) < finestStepKm / 4; }))
                continue;
            // Where the catalogue has lists of the coast, a mouth or a description in another list is mostly
            // a boundary that they have too.
            const auto repeats = [&] {
                const Words words = wordsIn(place.name);
                return (words.empty() || isParticle(words.front()) ||
                        kindIn(place.name) == PlaceKind::Mouth) &&
                       isListed(i);
            };
            const bool named =
                typed ? setting == Setting::Coast && !coastalTypes_.contains(place.type) && !repeats()
                      : setting != Setting::Inland && isNamedAsCoastal(place);
            if (coastalTypes_.contains(place.type) || named) {
                for (const std::size_t town : towns)
                    if (towns.size() <= mostTownsBetween && !coast.empty() &&
                        detourKm(coast.back(), town, i) < km(coast.back(), i) + finestStepKm)
                        coast.push_back(town);
                towns.clear();
                coast.push_back(i);
            } else if (setting == Setting::Unknown && !typed) {
                towns.push_back(i);
            }
        }
        return coast;
    }

    bool isListed(std::size_t place) const {
        for (std::size_t j = 0; j < places_.size(); ++j)
            if (km(place, j) < 5 * finestStepKm && coastalTypes_.contains(places_[j].type))
                return true;
        return false;
    }

    /// One or two places that the text does not join to a coast are left over from another list, unless they
    /// are named as coastal.
    bool isStray(std::size_t end) const {
        const Outline line = walkFrom(end);
        return line.size() <= 2 &&
               std::ranges::none_of(line, [&](std::size_t i) { return isNamedAsCoastal(places_[i]); });
    }

    double usualStepKm(const std::vector<std::size_t>& coast) const {
        std::vector<double> steps;
        for (std::size_t k = 1; k < coast.size(); ++k)
            steps.push_back(km(coast[k - 1], coast[k]));
        return std::max(3 * finestStepKm, median(steps));
    }

    /// Leaves out single places for which the text jumps back to the middle of a coast that it has described.
    std::vector<std::size_t> withoutReturns(std::vector<std::size_t> coast) const {
        const double step = usualStepKm(coast);
        for (std::size_t k = 3; k + 1 < coast.size(); ++k) {
            const auto at = coast.begin() + static_cast<std::ptrdiff_t>(k);
            if (std::min(km(coast[k - 1], *at), km(*at, coast[k + 1])) > 3 * step &&
                std::any_of(coast.begin() + 1, at - 1, [&](std::size_t j) { return km(j, *at) < step; })) {
                coast.erase(at);
                --k;
            }
        }
        return coast;
    }

    /// Leaves out up to three places at a time that lie far off the way between their neighbours, such as a
    /// boundary point or a miscopied value. Capes and gulfs lie off the way by nature, and may do so thrice
    /// as far. A list may also end with a description of a point far inland.
    std::vector<std::size_t> withoutDetours(std::vector<std::size_t> coast) const {
        const double step = usualStepKm(coast);
        while (coast.size() > 1 && isDescription(places_[coast.back()]) &&
               km(coast.end()[-2], coast.back()) > 2 * step)
            coast.pop_back();
        for (const std::size_t count : {1U, 2U, 3U, 1U})
            for (std::size_t k = 1; k + count < coast.size(); ++k) {
                const std::size_t before = coast[k - 1];
                const std::size_t after = coast[k + count];
                const double limit = 2 * step + km(before, after);
                const auto first = coast.begin() + static_cast<std::ptrdiff_t>(k);
                const auto last = first + static_cast<std::ptrdiff_t>(count);
                if (std::all_of(first, last, [&](std::size_t i) {
                        const PlaceKind kind = kindIn(places_[i].name);
                        return detourKm(before, i, after) >
                               (kind == PlaceKind::Cape || kind == PlaceKind::Gulf ? 3 : 1) * 1.5 * limit;
                    }))
                    coast.erase(first, last);
            }
        return coast;
    }

    /// A step is no coast if it leads to a place that lies much nearer to an earlier end of a stretch.
    void followText(const std::vector<std::size_t>& coast) {
        constexpr double longestSteps = 6;
        const double step = usualStepKm(coast);
        for (std::size_t k = 0; k < coast.size(); ++k) {
            const std::size_t i = coast[k];
            coastal_.push_back(i);
            stepKm_[i] = step;
            if (k == 0)
                continue;
            const double length = km(coast[k - 1], i);
            const auto isNearerEnd = [&](std::size_t j) {
                return links_[j].size() < 2 && km(j, i) < length / 2;
            };
            const auto earlier = coast.begin() + static_cast<std::ptrdiff_t>(k);
            const bool goesBack = length > 2 * step && std::any_of(coast.begin(), earlier - 1, isNearerEnd);
            // A harbour up an inlet makes a small loop, and the coast goes on all the same.
            const std::size_t beforeLast = coast[std::max<std::size_t>(k, 2) - 2];
            if (!goesBack && length <= longestSteps * step &&
                !(length > 2 * step &&
                  (crossesLine(coast[k - 1], i, beforeLast) || crossesCountry(coast[k - 1], i))))
                link(coast[k - 1], i);
            else
                skipped_.emplace_back(coast[k - 1], i);
        }
    }

    /// The shortest gaps are closed first. Those within a province count half, and those that the text spans
    /// a third.
    void joinEnds() {
        constexpr double widestSteps = 5;
        constexpr std::size_t endsTried = 8;
        std::vector<std::size_t> ends;
        for (const std::size_t i : coastal_)
            if (links_[i].size() < 2 && !isStray(i))
                ends.push_back(i);
        std::vector<std::tuple<double, std::size_t, std::size_t>> gaps;
        const NeighbourIndex index(pointsOf(ends, [&](std::size_t i) { return places_[i].preferred(); }));
        for (std::size_t e = 0; e < ends.size(); ++e)
            for (const Neighbour& n : index.around(e, endsTried))
                gaps.emplace_back(n.km /
                                      (places_[ends[e]].province == places_[ends[n.index]].province ? 2 : 1),
                                  ends[e], ends[n.index]);
        for (const auto& [a, b] : skipped_)
            if (!isStray(a) && !isStray(b))
                gaps.emplace_back(km(a, b) / 3, a, b);
        std::sort(gaps.begin(), gaps.end());
        for (const auto& [cost, a, b] : gaps)
            if (links_[a].size() < 2 && links_[b].size() < 2 &&
                cost <= widestSteps * std::sqrt(stepKm_[a] * stepKm_[b]) &&
                (chains_.find_set(a) != chains_.find_set(b) || enclosesIsland(a, b)) &&
                !crossesCountry(a, b) && (km(a, b) <= 2 * stepKm_[a] || !crossesLine(a, b)))
                link(a, b);
    }

    /// For the two ends of one line. An island's gap is a small part of its outline.
    bool enclosesIsland(std::size_t a, std::size_t b) const {
        constexpr double widestGap = 0.12;
        constexpr std::size_t fewest = 6;
        const Outline line = walkFrom(a);
        double length = 0;
        for (std::size_t k = 1; k < line.size(); ++k)
            length += km(line[k - 1], line[k]);
        return line.size() >= fewest && km(a, b) < widestGap * length;
    }

    /// On the modern map: from one sea to another over an isthmus, or from one land to another.
    bool crossesCountry(std::size_t a, std::size_t b) const {
        return shore_ != nullptr && km(a, b) > 2 * finestStepKm &&
               shore_->chainageNear(located_[a].position).ring != nullptr &&
               shore_->chainageNear(located_[b].position).ring != nullptr &&
               !shore_->wayBetween(located_[a].position, located_[b].position);
    }

    /// The steps from and to the place `apart` do not count.
    bool crossesLine(std::size_t a, std::size_t b, std::optional<std::size_t> apart = {}) const {
        const auto at = [&](std::size_t i) {
            return shortest(places_[i].preferred() - places_[a].preferred());
        };
        for (const std::size_t c : coastal_)
            for (const std::size_t d : links_[c])
                if (c < d && c != apart && d != apart && km(a, c) <= km(a, b) + km(c, d) &&
                    segmentsCross(at(a), at(b), at(c), at(d)))
                    return true;
        return false;
    }

    void link(std::size_t a, std::size_t b) {
        links_[a].push_back(b);
        links_[b].push_back(a);
        chains_.union_set(a, b);
    }

    Outline walkFrom(std::size_t start) const {
        Outline line{start};
        for (std::size_t before = start; line.size() == 1 || line.back() != start;) {
            const std::vector<std::size_t>& own = links_[line.back()];
            const auto next = std::ranges::find_if(own, [&](std::size_t i) { return i != before; });
            if (next == own.end())
                break;
            before = line.back();
            line.push_back(*next);
        }
        return line;
    }

    /// Two places by themselves show no coast.
    std::vector<Outline> lines() {
        std::vector<Outline> found;
        std::vector<bool> done(places_.size());
        for (const std::size_t degree : {1U, 2U})
            for (const std::size_t i : coastal_)
                if (links_[i].size() == degree && !done[chains_.find_set(i)]) {
                    done[chains_.find_set(i)] = true;
                    if (Outline line = walkFrom(i); line.size() > 2)
                        found.push_back(std::move(line));
                }
        return found;
    }

    const OrderedPlaces& places_;
    const std::vector<CoastPoint>& located_;
    const Shore* shore_;
    std::vector<Vector3> vectors_;
    /// The types whose places mostly lie on the coast, or whose words say so.
    std::set<std::string_view> coastalTypes_;
    std::vector<std::size_t> coastal_;
    /// For each place, the at most two that it is joined to.
    std::vector<std::vector<std::size_t>> links_;
    /// The places of each line.
    boost::disjoint_sets_with_storage<> chains_;
    /// The usual step along its province's coast.
    std::vector<double> stepKm_;
    /// Steps of the text that were not taken at once.
    std::vector<std::pair<std::size_t, std::size_t>> skipped_;
};

} // namespace

std::vector<Outline> joinCoasts(const OrderedPlaces& places, const std::vector<CoastPoint>& located,
                                const Land* land) {
    return CoastJoiner(places, located, land).join();
}

} // namespace ptolemy
