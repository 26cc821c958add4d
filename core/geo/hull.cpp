#include "core/geo/hull.h"

#include <algorithm>

namespace ptolemy {
namespace {

bool turnsLeft(Pair a, Pair b, Pair c) {
    constexpr double leastArea = 1e-12; // square degrees; less is rounding among points on a line
    return (b.lon - a.lon) * (c.lat - a.lat) - (b.lat - a.lat) * (c.lon - a.lon) > leastArea;
}

} // namespace

// Andrew's monotone chain: the lower half from west to east, then the upper half back.
Hull::Hull(const std::vector<Pair>& points) {
    std::vector<Pair> sorted = points;
    std::sort(sorted.begin(), sorted.end());
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    if (sorted.size() < 3) {
        corners_ = sorted;
        return;
    }
    for (int half = 0; half < 2; ++half) {
        const std::size_t kept = corners_.size();
        for (const Pair point : sorted) {
            while (corners_.size() >= kept + 2 &&
                   !turnsLeft(corners_[corners_.size() - 2], corners_.back(), point))
                corners_.pop_back();
            corners_.push_back(point);
        }
        corners_.pop_back();
        std::reverse(sorted.begin(), sorted.end());
    }
}

bool Hull::contains(Pair point) const {
    for (std::size_t i = 0; i < corners_.size(); ++i)
        if (!turnsLeft(corners_[i], corners_[(i + 1) % corners_.size()], point))
            return false;
    return corners_.size() >= 3;
}

} // namespace ptolemy
