#pragma once

#include "core/prediction/model.h"

namespace ptolemy {

/// Applies a model to the vertices of features, in one direction.
class Mapping {
public:
    /// The model must outlive it.
    Mapping(const Model& model, bool inverse);

    struct Result {
        std::vector<Pair> vertices;
        /// Vertices with no exact counterpart, where the transformation tears.
        std::size_t inexact = 0;
        /// Vertices that are not covered by the model.
        std::size_t outside = 0;
    };

    /// A feature whose vertices are all places of the model goes exactly where rectify() put them, or
    /// back from there; `id` decides between places that coincide. Any other follows the model's field.
    Result apply(const std::vector<Pair>& vertices, std::string_view id, const Monitor& monitor) const;

    /// Beyond this distance from all of the model's places, only their overall trend is left. It is about
    /// the width of a province.
    static constexpr double farKm = 300;
    /// Whether one of the model's places lies within farKm of the vertex.
    bool covers(Pair vertex) const;

private:
    std::optional<std::size_t> findPlace(Pair vertex, std::string_view id) const;

    const Model& model_;
    bool inverse_;
    /// The places' positions in the frame that is mapped from.
    NeighbourIndex places_;
};

} // namespace ptolemy
