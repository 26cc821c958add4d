#pragma once

#include "core/geo/neighbours.h"

namespace ptolemy {

/// Some of a predictor's points, of which the nearest few take part.
struct PointSelection {
    std::vector<std::size_t> points;
    NeighbourIndex index;
    std::size_t taken = 0;

    /// Those few by the predictor's indices, and the distance of the next one, or infinity if there is none.
    std::pair<std::vector<Neighbour>, double> nearest(Pair at, std::optional<std::size_t> without) const {
        std::vector<Neighbour> near = index.nearest(at, taken + (without ? 2 : 1));
        for (Neighbour& n : near)
            n.index = points[n.index];
        std::erase_if(near, [&](const Neighbour& n) { return n.index == without; });
        const double outerKm = near.size() > taken ? near[taken].km : INFINITY;
        near.resize(std::min(near.size(), taken));
        return {std::move(near), outerKm};
    }
};

struct Participant : Neighbour {
    /// From 1 down to 0 at the edge of the neighbourhood, which keeps predictions continuous.
    double presence = 1;

    /// A point of several selections takes part once, with its greatest presence.
    void join(std::vector<Participant>& others) const {
        if (const auto known = std::ranges::find(others, index, &Participant::index); known == others.end())
            others.push_back(*this);
        else
            known->presence = std::max(known->presence, presence);
    }
};

} // namespace ptolemy
