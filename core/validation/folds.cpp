#include "core/validation/folds.h"

#include "core/base/format.h"
#include "core/catalogue/scale_range.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

bool isGiven(const Place& place) {
    return !std::ranges::all_of(place.candidates, &Candidate::matched);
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
    std::ranges::stable_sort(groups, std::greater<>(), [](const auto& group) { return group.size(); });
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
    const auto rowOf = [&](std::size_t i) { return std::pair(places[i].candidates.front().row, i); };
    std::ranges::sort(identified, {}, rowOf);
    return identified;
}

std::vector<WithheldPlace> dealFolds(const OrderedPlaces& places, const Folding& folding) {
    if (folding.folds < 2)
        throw Error(concat("Cross-validation needs at least 2 folds, not ", folding.folds, "."));
    std::vector<WithheldPlace> withheld;
    const bool anyGiven = std::any_of(places.rows().begin(), places.rows().end(), isGiven);
    for (const std::size_t i : inOrderOfRows(places))
        if (!anyGiven || isGiven(places[i]))
            withheld.push_back({i, withheld.size() % folding.folds, 0});
    if (!folding.groups.empty())
        dealGroups(folding, withheld);
    else if (folding.spatial)
        dealDistricts(places, folding.folds, withheld);
    return withheld;
}

} // namespace ptolemy
