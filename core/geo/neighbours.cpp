#include "core/geo/neighbours.h"

#include "core/base/lists.h"

#include <nanoflann.hpp>

#include <algorithm>

namespace ptolemy {

struct PointCloud {
    std::vector<Vector3> vectors;

    std::size_t kdtree_get_point_count() const { return vectors.size(); }
    double kdtree_get_pt(std::size_t index, std::size_t dimension) const { return vectors[index][dimension]; }
    template <class Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
        return false;
    }
};

struct NeighbourIndex::Tree {
    PointCloud cloud;
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, PointCloud>, PointCloud, 3>
        index;

    explicit Tree(const std::vector<Pair>& points)
        : cloud{eachOf(points, [](Pair at) { return unitVector(at); })}, index(3, cloud) {}
};

NeighbourIndex::NeighbourIndex(const std::vector<Pair>& points, Ties ties)
    : tree_(std::make_shared<Tree>(points)), ties_(ties) {}

std::vector<Neighbour> NeighbourIndex::search(const Vector3& vector, std::size_t count) const {
    count = std::min(count, size());
    if (count == 0)
        return {};
    std::vector<std::uint32_t> indices(count);
    std::vector<double> squares(count);
    std::vector<Neighbour> found(
        tree_->index.knnSearch(vector.data(), count, indices.data(), squares.data()));
    for (std::size_t i = 0; i < found.size(); ++i)
        found[i] = {indices[i], earthRadiusKm * std::sqrt(squares[i])};
    return found;
}

std::vector<Neighbour> NeighbourIndex::query(const Vector3& vector, std::size_t count) const {
    if (ties_ == Ties::AsFound || count == 0)
        return search(vector, count);
    // A millimetre, which is a million times the rounding error of a distance.
    constexpr double sameKm = 1e-6;
    const auto apart = [](const Neighbour& a, const Neighbour& b) { return b.km - a.km > sameKm; };
    std::vector<Neighbour> found = search(vector, count + 1);
    while (found.size() > count && found.size() < size() && !apart(found[count - 1], found.back()))
        found = search(vector, 2 * found.size());
    for (auto first = found.begin(); first != found.end();) {
        const auto last =
            std::find_if(first, found.end(), [&](const Neighbour& n) { return apart(*first, n); });
        std::sort(first, last, [](const Neighbour& a, const Neighbour& b) { return a.index < b.index; });
        first = last;
    }
    found.resize(std::min(count, found.size()));
    return found;
}

std::vector<Neighbour> NeighbourIndex::nearest(Pair point, std::size_t count) const {
    return query(unitVector(point), count);
}

std::vector<Neighbour> NeighbourIndex::around(std::size_t index, std::size_t count) const {
    std::vector<Neighbour> found = query(vector(index), count + 1);
    std::erase_if(found, [index](const Neighbour& n) { return n.index == index; });
    found.resize(std::min(found.size(), count));
    return found;
}

const Vector3& NeighbourIndex::vector(std::size_t index) const {
    return tree_->cloud.vectors[index];
}

std::size_t NeighbourIndex::size() const {
    return tree_->cloud.vectors.size();
}

} // namespace ptolemy
