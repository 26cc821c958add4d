#include "core/catalogue/ordered.h"

#include "core/base/format.h"

#include <algorithm>

namespace ptolemy {

OrderedPlaces::OrderedPlaces(const Catalogue& places) : places_(places), candidates_(places.size()) {
    validate(places);
    order_ = byId_ = orderById(places);
    ranks_.resize(places.size());
    for (std::size_t rank = 0; rank < byId_.size(); ++rank)
        ranks_[byId_[rank]] = rank;
    meridians_ = Meridians::of(places);
    for (std::size_t i = 0; i < places.size(); ++i)
        candidates_[i] = orderOfCandidates(places[i]);
    const auto rest = [&](std::size_t i) {
        std::vector<ModernPoint> modern;
        for (const std::size_t c : candidates_[i])
            modern.push_back(places[i].candidates[c].position);
        std::vector<AncientPoint> ancient;
        for (const Reading& reading : places[i].readings)
            ancient.push_back(reading.position);
        return std::tuple(modern, ancient, std::tie(places[i].province, places[i].type, places[i].name));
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
    std::vector<std::string> list;
    list.reserve(indices.size());
    for (const std::size_t index : indices)
        list.push_back(places_[index].id);
    std::sort(list.begin(), list.end(), naturalLess);
    return list;
}

} // namespace ptolemy
