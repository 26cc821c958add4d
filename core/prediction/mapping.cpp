#include "core/prediction/mapping.h"

#include "core/base/parallel.h"

namespace ptolemy {

Mapping::Mapping(const Model& model, bool inverse) : model_(model), inverse_(inverse) {
    std::vector<Pair> points(model.data().places.size());
    parallelFor(points.size(), [&](std::size_t i) {
        points[i] = inverse ? plain(model.locate(i)) : plain(model.data().places[i].position);
    });
    places_ = NeighbourIndex(points);
}

std::optional<std::size_t> Mapping::findPlace(Pair vertex, std::string_view id) const {
    constexpr double sameKm = 1e-3;
    constexpr std::size_t mostCoincident = 16;
    std::optional<std::size_t> first;
    for (const Neighbour& n : places_.nearest(vertex, mostCoincident)) {
        if (n.km > sameKm)
            break;
        if (model_.data().places[n.index].id == id)
            return n.index;
        first = std::min(first.value_or(n.index), n.index);
    }
    return first;
}

bool Mapping::covers(Pair vertex) const {
    const std::vector<Neighbour> near = places_.nearest(vertex, 1);
    return !near.empty() && near.front().km <= farKm;
}

Mapping::Result Mapping::apply(const std::vector<Pair>& vertices, std::string_view id,
                               const Monitor& monitor) const {
    Result result;
    for (const Pair vertex : vertices) {
        const std::optional<std::size_t> place = findPlace(vertex, id);
        if (!place)
            break;
        result.vertices.push_back(inverse_ ? plain(model_.data().places[*place].position)
                                           : plain(model_.locate(*place)));
    }
    if (result.vertices.size() == vertices.size())
        return result;
    result.vertices.clear();
    for (const Pair vertex : vertices) {
        monitor.throwIfCancelled();
        result.outside += covers(vertex) ? 0 : 1;
        if (!inverse_) {
            result.vertices.push_back(plain(model_.toModern(asAncient(vertex)).position));
            continue;
        }
        const Preimage preimage = model_.toAncient(asModern(vertex));
        result.vertices.push_back(plain(preimage.position));
        result.inexact += preimage.exact ? 0 : 1;
    }
    return result;
}

} // namespace ptolemy
