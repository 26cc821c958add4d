#include "core/validation/folds.h"

#include "core/base/format.h"
#include "core/catalogue/scale_range.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

void dealDistricts(const OrderedPlaces& places, std::size_t folds, std::vector<WithheldPlace>& withheld) {
    std::vector<Pair> points;
    for (const std::size_t i : places.identified())
        points.push_back(plain(places.link(i, 0).ancient));
    const std::vector<std::size_t> parts = compactParts(points, std::min(folds, points.size()));
    std::vector<std::size_t> foldOf(places.size());
    for (std::size_t k = 0; k < parts.size(); ++k)
        foldOf[places.identified()[k]] = parts[k];
    for (WithheldPlace& place : withheld)
        place.fold = foldOf[place.place];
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

std::vector<WithheldPlace> dealFolds(const OrderedPlaces& places, const Folding& folding) {
    if (folding.folds < 2)
        throw Error(concat("Cross-validation needs at least 2 folds, not ", folding.folds, "."));
    std::vector<WithheldPlace> withheld;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (!places[i].candidates.empty())
            withheld.push_back({i, 0, 0});
    std::stable_sort(withheld.begin(), withheld.end(), [&](const WithheldPlace& a, const WithheldPlace& b) {
        return places[a.place].candidates.front().row < places[b.place].candidates.front().row;
    });
    for (std::size_t k = 0; k < withheld.size(); ++k)
        withheld[k].fold = k % folding.folds;
    if (!folding.groups.empty())
        dealGroups(folding, withheld);
    else if (folding.spatial)
        dealDistricts(places, folding.folds, withheld);
    return withheld;
}

} // namespace ptolemy
