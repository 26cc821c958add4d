#include "core/geo/neighbours.h"

#include <nanoflann.hpp>

#include <algorithm>

namespace ptolemy {

struct PointCloud {
    std::vector<Vector3> vectors;

    explicit PointCloud(const std::vector<Pair>& points) {
        vectors.reserve(points.size());
        for (const Pair point : points)
            vectors.push_back(unitVector(point));
    }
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

    explicit Tree(const std::vector<Pair>& points) : cloud(points), index(3, cloud) {}
};

NeighbourIndex::NeighbourIndex(const std::vector<Pair>& points) : tree_(std::make_shared<Tree>(points)) {}

std::vector<Neighbour> NeighbourIndex::query(const Vector3& vector, std::size_t count) const {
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
