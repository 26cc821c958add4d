#pragma once

#include "core/geo/sphere.h"

#include <memory>

namespace ptolemy {

struct Neighbour {
    std::size_t index = 0;
    /// Along the chord, on a sphere of the earth's size.
    double km = 0;
};

/// Nearest neighbours on the sphere. Copies share the index, and queries may run in parallel.
class NeighbourIndex {
public:
    /// Which of several equally distant points comes first. Ptolemy's coordinates lie on a grid, so such ties
    /// are common.
    enum class Ties {
        /// The last bits of the coordinates decide. The predictions of stored models rest on this.
        AsFound,
        /// For points that were computed from estimates, whose last bits any small change alters.
        ByIndex,
    };
    explicit NeighbourIndex(const std::vector<Pair>& points = {}, Ties ties = Ties::AsFound);

    /// At most `count` points, nearest first.
    std::vector<Neighbour> nearest(Pair point, std::size_t count) const;
    template <IsFrame F>
    std::vector<Neighbour> nearest(PerAxis<double, F> point, std::size_t count) const {
        return nearest(plain(point), count);
    }
    /// The same around one of the points, without that point.
    std::vector<Neighbour> around(std::size_t index, std::size_t count) const;
    const Vector3& vector(std::size_t index) const;
    std::size_t size() const;

private:
    std::vector<Neighbour> search(const Vector3& vector, std::size_t count) const;
    std::vector<Neighbour> query(const Vector3& vector, std::size_t count) const;

    struct Tree;
    std::shared_ptr<const Tree> tree_;
    Ties ties_;
};

} // namespace ptolemy
