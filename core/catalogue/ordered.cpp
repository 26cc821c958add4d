#include "core/catalogue/ordered.h"

#include "core/base/format.h"
#include "core/base/lists.h"

#include <algorithm>

namespace ptolemy {

OrderedPlaces::OrderedPlaces(const Catalogue& places) : places_(places) {
    validate(places);
    order_ = byId_ = orderById(places);
    ranks_.resize(places.size());
    for (std::size_t rank = 0; rank < byId_.size(); ++rank)
        ranks_[byId_[rank]] = rank;
    meridians_ = Meridians::of(places);
    candidates_ = eachOf(places, orderOfCandidates);
    const auto rest = [&](std::size_t i) {
        const Place& own = places[i];
        return std::tuple(eachOf(candidates_[i], [&](std::size_t c) { return own.candidates[c].position; }),
                          eachOf(own.readings, &Reading::position),
                          std::tie(own.province, own.type, own.name));
    };
    std::stable_sort(order_.begin(), order_.end(), [&](std::size_t a, std::size_t b) {
        return places[a].preferred() == places[b].preferred() ? rest(a) < rest(b)
                                                              : places[a].preferred() < places[b].preferred();
    });
    std::copy_if(order_.begin(), order_.end(), std::back_inserter(identified_),
                 [&](std::size_t i) { return !places[i].candidates.empty(); });
}

Link OrderedPlaces::link(std::size_t index, std::size_t candidate) const {
    return {meridians_.unwrap(places_[index].preferred()),
            meridians_.unwrap(places_[index].candidates[candidate].position)};
}

std::vector<std::string> OrderedPlaces::ids(const std::vector<std::size_t>& indices) const {
    std::vector<std::string> list = eachOf(indices, [&](std::size_t i) { return places_[i].id; });
    std::sort(list.begin(), list.end(), naturalLess);
    return list;
}

} // namespace ptolemy
