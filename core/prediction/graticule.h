#pragma once

#include "core/prediction/model.h"

namespace ptolemy {

/// One of Ptolemy's meridians or parallels on the modern map.
struct GridLine {
    /// The coordinate that is constant along it, and its value.
    Axis axis = Axis::Lon;
    double degrees = 0;
    /// It breaks where it crosses the edge of the turn.
    std::vector<std::vector<Pair>> pieces;
};

inline constexpr std::size_t mostGridLines = 1000;

/// The graticule over the model's places. Without a step, a round one gives about twenty lines each way
/// at most. Throws Error for a step that is not positive or gives too many lines.
std::vector<GridLine> graticuleOf(const Model& model, std::optional<double> step, const Monitor& monitor);

} // namespace ptolemy
