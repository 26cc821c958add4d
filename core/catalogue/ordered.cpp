#include "core/catalogue/ordered.h"

#include "core/base/format.h"

namespace ptolemy {

OrderedPlaces::OrderedPlaces(const Catalogue& places) : places_(places), candidates_(places.size()) {
    validate(places);
    order_ = orderById(places);
    meridians_ = Meridians::of(places);
    for (const std::size_t index : order_)
        if (!places[index].candidates.empty()) {
            identified_.push_back(index);
            candidates_[index] = orderOfCandidates(places[index]);
        }
}

Link OrderedPlaces::link(std::size_t index, std::size_t candidate) const {
    return {meridians_.unwrap(places_[index].preferred()),
            meridians_.unwrap(places_[index].candidates[candidate].position)};
}

std::vector<std::string> OrderedPlaces::ids(const std::vector<std::size_t>& indices) const {
    std::vector<std::string> list;
    list.reserve(indices.size());
    for (const std::size_t index : indices)
        list.push_back(places_[index].id);
    std::sort(list.begin(), list.end(), naturalLess);
    return list;
}

} // namespace ptolemy
