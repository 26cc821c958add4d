#pragma once

#include "core/coast/land.h"

#include <mutex>

namespace ptolemy {

/// A closed shore, followed with the sea on the right.
struct Ring {
    /// It is smoothed over about this length, since Ptolemy draws no smaller bay.
    static constexpr float smoothedKm = 20;
    int mass = 0;
    std::vector<ModernPoint> vertices;
    /// The way from the first vertex to each, and round to the first again.
    std::vector<float> km;
};

/// Where a point lies along the shore (linear referencing).
struct Chainage {
    /// Null if the point is on no shore.
    const Ring* ring = nullptr;
    std::size_t vertex = 0;

    float km() const { return ring->km[vertex]; }
};

/// The shores of the land's grid, each traced when it is first asked for. Its functions are safe to call from
/// several threads.
class Shorelines {
public:
    /// The land must outlive it.
    explicit Shorelines(const Land& land);

    /// For the centre of a cell of land that touches the sea.
    Chainage of(ModernPoint cell) const;

private:
    const Land& land_;
    mutable std::mutex mutex_;
    mutable std::vector<std::unique_ptr<Ring>> rings_;
    /// For each row of the grid, the sides of its cells that face the sea, each under its key.
    mutable std::vector<std::vector<std::pair<std::uint32_t, Chainage>>> edges_;
};

/// Every second vertex between two points of one ring, the shorter way round.
std::vector<ModernPoint> verticesBetween(Chainage from, Chainage to);

} // namespace ptolemy
