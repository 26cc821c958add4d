#pragma once

#include "core/prediction/formats/field.h"
#include "core/prediction/selection.h"

#include <Eigen/Core>

// What the predictors of formats 1 and 2 have in common. It is part of both formats.

namespace ptolemy {

/// A place as their covariance sees it.
struct FieldNode {
    /// Its position as a direction and, in format 2, on a flat chart.
    Vector3 direction;
    Kilometres chart;
    Context context;
};

/// The nearest control points of each selection. The last quarter of them fade out.
std::vector<Participant> participantsAt(Pair at, const std::vector<PointSelection>& selections,
                                        std::optional<std::size_t> without);

/// Each term's correlation, in a row for each pair of nodes in the lower triangle, column by column.
Eigen::Matrix<double, Eigen::Dynamic, Term::Count> correlationsAmong(const std::vector<FieldNode>& nodes,
                                                                     double shortestRangeKm);

} // namespace ptolemy
