#include "core/turns/surroundings.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/neighbours.h"

#include <algorithm>

namespace ptolemy {

double medianRadiusKm(const std::vector<Pair>& points) {
    const Vector3 middle = unitVector(centreOf(points));
    return median(eachOf(points, [&](Pair point) { return chordKm(unitVector(point), middle); }));
}

Block Surroundings::around(const OrderedPlaces& places, const Block& block, const Block& taken) {
    /// The nearest so many count however far they are, since the pivot needs unturned places.
    constexpr std::size_t fewestOthers = 40;
    /// The block's width, in median distances of its places from their middle.
    constexpr double width = 4;
    std::vector<Pair> points;
    for (const std::size_t i : places.identified())
        if (block[i])
            points.push_back(plain(places[i].preferred()));
    const NeighbourIndex index(points);
    std::vector<std::pair<double, std::size_t>> others;
    for (const std::size_t i : places.identified())
        if (!block[i] && !taken[i])
            others.emplace_back(index.nearest(places[i].preferred(), 1).front().km, i);
    std::ranges::stable_sort(others, {}, [](const auto& other) { return other.first; });
    const double farthestKm = width * medianRadiusKm(points);
    Block chosen = block;
    for (std::size_t k = 0; k < others.size() && (k < fewestOthers || others[k].first <= farthestKm); ++k)
        chosen[others[k].second] = true;
    return chosen;
}

Surroundings::Surroundings(const OrderedPlaces& whole, const Block& chosen) : wholeSize_(whole.size()) {
    for (const std::size_t i : whole.identified())
        if (chosen[i]) {
            origins_.push_back(i);
            rows_.push_back(whole[i]);
        }
    ordered_ = OrderedPlaces(rows_, whole.meridians());
}

Block Surroundings::inward(const Block& block) const {
    Block local;
    for (const std::size_t i : origins_)
        local.push_back(block[i]);
    return local;
}

Block Surroundings::outward(const Block& block) const {
    Block whole(wholeSize_);
    for (std::size_t k = 0; k < origins_.size(); ++k)
        whole[origins_[k]] = block[k];
    return whole;
}

} // namespace ptolemy
