#pragma once

#include "core/prediction/model.h"

namespace ptolemy {

/// How Ptolemy's map differs from the modern one, on a grid of his degrees over a model's places.
struct Distortion {
    AncientPoint origin;
    double step = 1;
    int columns = 0;
    int rows = 0;
    /// Row by row from the south. Empty far from all places, across the edge of a turn, and in a fold.
    struct Local {
        /// His kilometres to one modern kilometre: the root of the ratio of areas.
        double scale = 1;
        /// How far his map is turned there, in degrees, anticlockwise positive.
        double rotation = 0;
    };
    std::vector<std::optional<Local>> locals = {};
    /// Where the model mirrors the map, so that several ancient points share a modern one.
    std::vector<AncientPoint> folds = {};

    AncientPoint at(double column, double row) const {
        return asAncient(plain(origin) + step * Pair{column, row});
    }
};

/// Reports folds to the monitor.
Distortion distortionOf(const Model& model, Monitor& monitor);

} // namespace ptolemy
