#include "core/prediction/distortion.h"

#include "core/base/parallel.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr double mostSteps = 240;
/// A few times Ptolemy's rounding, which finer steps would only trace.
constexpr double finestStep = 0.25;
/// Nodes count within this distance of a place, or so many steps.
constexpr double coveredKm = 150;
constexpr double coveredSteps = 3;
/// Scale and rotation are taken over this many steps to either side, and folds over one.
constexpr int smoothing = 3;
constexpr double highestGridLatitude = 85;

struct Node {
    ModernPoint position;
    int turn = 0;
    bool covered = false;
};

Distortion gridOver(const Bounds& bounds) {
    const double step = std::max(finestStep, largest(bounds.size()) / mostSteps);
    const auto nodes = [&](Axis axis) {
        return static_cast<int>(bounds.size()[axis] / step) + 2 * smoothing + 4;
    };
    return {asAncient(bounds.low - (smoothing + 1) * Pair{step, step}), step, nodes(Axis::Lon),
            nodes(Axis::Lat)};
}

/// The modern kilometres that an ancient one east and north becomes; empty unless the nodes share a turn.
std::optional<PerAxis<Kilometres>> slopesAt(const Distortion& grid, const std::vector<Node>& nodes,
                                            int column, int row, int steps) {
    const auto node = [&](int c, int r) -> const Node& {
        return nodes[static_cast<std::size_t>(r) * grid.columns + c];
    };
    const Node& middle = node(column, row);
    const Pair ancientKm = 2 * steps * grid.step * kmPerDegreeAt(grid.at(column, row).lat);
    PerAxis<Kilometres> slopes;
    for (const Axis axis : axes) {
        const int across = axis == Axis::Lon ? steps : 0;
        const Node& before = node(column - across, row - (steps - across));
        const Node& after = node(column + across, row + (steps - across));
        if (before.turn != middle.turn || after.turn != middle.turn)
            return std::nullopt;
        slopes[axis] = 1 / ancientKm[axis] *
                       inKm(shortest(after.position - before.position), kmPerDegreeAt(middle.position.lat));
    }
    return slopes;
}

double determinant(const PerAxis<Kilometres>& slopes) {
    return slopes.lon.lon * slopes.lat.lat - slopes.lon.lat * slopes.lat.lon;
}

} // namespace

Distortion distortionOf(const Model& model, Monitor& monitor) {
    Distortion grid = gridOver(model.data().bounds());
    const auto unwrapped = [&](const ModelPlace& own) { return model.data().meridians.unwrap(own.position); };
    const NeighbourIndex index(pointsOf(model.data().places, unwrapped));
    const double nearKm = std::max(coveredKm, coveredSteps * grid.step * kmPerDegree);
    std::vector<Node> nodes(static_cast<std::size_t>(grid.columns) * grid.rows);
    parallelFor(grid.rows, [&](std::size_t row) {
        monitor.throwIfCancelled();
        for (int column = 0; column < grid.columns; ++column) {
            AncientPoint at = grid.at(column, static_cast<double>(row));
            const bool polar = std::abs(at.lat) > highestGridLatitude;
            at.lat = std::clamp(at.lat, -90.0, 90.0);
            const double km = index.nearest(at, 1).front().km;
            if (km <= nearKm + (smoothing + 1) * grid.step * kmPerDegree)
                nodes[row * grid.columns + column] = {model.toModern(at).position, model.turnAt(at),
                                                      km <= nearKm && !polar};
        }
    });

    grid.locals.resize(nodes.size());
    std::size_t covered = 0;
    for (int row = smoothing; row < grid.rows - smoothing; ++row)
        for (int column = smoothing; column < grid.columns - smoothing; ++column) {
            const std::size_t k = static_cast<std::size_t>(row) * grid.columns + column;
            if (!nodes[k].covered)
                continue;
            ++covered;
            if (const auto near = slopesAt(grid, nodes, column, row, 1); near && determinant(*near) < 0)
                grid.folds.push_back(grid.at(column, row));
            if (const auto wide = slopesAt(grid, nodes, column, row, smoothing);
                wide && determinant(*wide) > negligible)
                grid.locals[k] = {1 / std::sqrt(determinant(*wide)),
                                  std::atan2(wide->lat.lon - wide->lon.lat, wide->lon.lon + wide->lat.lat) /
                                      radiansPerDegree};
        }
    if (!grid.folds.empty()) {
        constexpr std::size_t mostNamed = 8;
        finding::ModelFolds folds{static_cast<double>(grid.folds.size()) / static_cast<double>(covered), {}};
        for (std::size_t k = 0; k < mostNamed; ++k) {
            const AncientPoint fold = grid.folds[k * grid.folds.size() / mostNamed];
            const std::string& id = model.data().places[index.nearest(fold, 1).front().index].id;
            if (std::find(folds.ids.begin(), folds.ids.end(), id) == folds.ids.end())
                folds.ids.push_back(id);
        }
        monitor.decided(folds);
    }
    return grid;
}

} // namespace ptolemy
