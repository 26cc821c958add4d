#include "core/validation/folds.h"

#include "core/base/format.h"
#include "core/catalogue/scale_range.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

bool isGiven(const Place& place) {
    return std::any_of(place.candidates.begin(), place.candidates.end(),
                       [](const Candidate& c) { return !c.matched; });
}

void dealDistricts(const OrderedPlaces& places, std::size_t folds, std::vector<WithheldPlace>& withheld) {
    std::vector<WithheldPlace*> entries(places.size());
    for (WithheldPlace& place : withheld)
        entries[place.place] = &place;
    std::vector<std::size_t> inOrder = places.identified();
    std::erase_if(inOrder, [&](std::size_t i) { return entries[i] == nullptr; });
    const std::vector<Pair> points =
        pointsOf(inOrder, [&](std::size_t i) { return places.link(i, 0).ancient; });
    const std::vector<std::size_t> parts = compactParts(points, std::min(folds, points.size()));
    for (std::size_t k = 0; k < parts.size(); ++k)
        entries[inOrder[k]]->fold = parts[k];
}

/// The largest group first, each to the fold that is smallest so far.
void dealGroups(const Folding& folding, std::vector<WithheldPlace>& withheld) {
    std::map<std::string_view, std::size_t> numbers;
    std::vector<std::vector<WithheldPlace*>> groups;
    for (WithheldPlace& place : withheld) {
        const std::string& name = folding.groups.at(place.place);
        const std::size_t number =
            name.empty() ? groups.size() : numbers.emplace(name, groups.size()).first->second;
        groups.resize(std::max(groups.size(), number + 1));
        groups[number].push_back(&place);
    }
    if (groups.size() == 1 && withheld.size() > 1)
        throw Error(concat("All identified places have the value \"", numbers.begin()->first,
                           "\" in FOLD_FIELD, so none would be left to predict them from."));
    std::stable_sort(groups.begin(), groups.end(),
                     [](const auto& a, const auto& b) { return a.size() > b.size(); });
    std::vector<std::size_t> sizes(std::min(folding.folds, groups.size()));
    for (const std::vector<WithheldPlace*>& group : groups) {
        const auto smallest = std::min_element(sizes.begin(), sizes.end());
        *smallest += group.size();
        for (WithheldPlace* place : group)
            place->fold = smallest - sizes.begin();
    }
}

} // namespace

std::vector<std::size_t> inOrderOfRows(const OrderedPlaces& places) {
    std::vector<std::size_t> identified = places.identified();
    std::sort(identified.begin(), identified.end(), [&](std::size_t a, std::size_t b) {
        return std::pair(places[a].candidates.front().row, a) <
               std::pair(places[b].candidates.front().row, b);
    });
    return identified;
}

std::vector<WithheldPlace> dealFolds(const OrderedPlaces& places, const Folding& folding) {
    if (folding.folds < 2)
        throw Error(concat("Cross-validation needs at least 2 folds, not ", folding.folds, "."));
    std::vector<WithheldPlace> withheld;
    const bool anyGiven = std::any_of(places.rows().begin(), places.rows().end(), isGiven);
    for (const std::size_t i : inOrderOfRows(places))
        if (!anyGiven || isGiven(places[i]))
            withheld.push_back({i, 0, 0});
    for (std::size_t k = 0; k < withheld.size(); ++k)
        withheld[k].fold = k % folding.folds;
    if (!folding.groups.empty())
        dealGroups(folding, withheld);
    else if (folding.spatial)
        dealDistricts(places, folding.folds, withheld);
    return withheld;
}

} // namespace ptolemy
