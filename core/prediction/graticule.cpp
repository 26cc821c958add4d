#include "core/prediction/graticule.h"

#include "core/base/format.h"
#include "core/base/parallel.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr double usualLines = 20;
constexpr double finestLineStep = 1e-6;
/// A line has about this many segments, and at most so many to a cell.
constexpr long segmentsPerLine = 400;
constexpr long segmentsPerCell = 16;

double roundStep(double extent) {
    for (const double step : {0.25, 0.5, 1.0, 2.0, 5.0})
        if (extent / step <= usualLines)
            return step;
    return 10;
}

} // namespace

std::vector<GridLine> graticuleOf(const Model& model, std::optional<double> step, const Monitor& monitor) {
    const Bounds bounds = model.data().bounds();
    Pair low = bounds.low;
    Pair high = bounds.high;
    const double spacing = step.value_or(roundStep(std::max(high.lon - low.lon, high.lat - low.lat)));
    if (!(spacing >= finestLineStep && spacing <= 90))
        throw Error(concat("The step must be greater than zero and at most 90°, but is ", spacing, "."));
    if (sum(high - low) / spacing > mostGridLines)
        throw Error(
            concat("A step of ", spacing, "° gives more than the limit of ", mostGridLines, " lines."));

    std::vector<GridLine> lines;
    for (const Axis axis : axes) {
        const double first = std::floor(low[axis] / spacing);
        const double count = std::max(1.0, std::ceil(high[axis] / spacing) - first);
        const double limit = axis == Axis::Lat ? 90 : 720;
        for (int k = 0; k <= static_cast<int>(count); ++k)
            if (std::abs((first + k) * spacing) <= limit)
                lines.push_back({axis, (first + k) * spacing, {}});
        low[axis] = std::max(-limit, first * spacing);
        high[axis] = std::min(limit, (first + count) * spacing);
    }
    parallelFor(lines.size(), [&](std::size_t index) {
        GridLine& line = lines[index];
        const Axis along = line.axis == Axis::Lon ? Axis::Lat : Axis::Lon;
        const long cells = std::max(1L, std::lround((high[along] - low[along]) / spacing));
        const long segments = cells * std::clamp(segmentsPerLine / cells, 1L, segmentsPerCell);
        std::optional<int> side;
        for (long k = 0; k <= segments; ++k) {
            monitor.throwIfCancelled();
            AncientPoint point;
            point[line.axis] = line.degrees;
            point[along] =
                std::lerp(low[along], high[along], static_cast<double>(k) / static_cast<double>(segments));
            if (side != model.turnAt(point))
                line.pieces.emplace_back();
            side = model.turnAt(point);
            line.pieces.back().push_back(plain(model.toModern(point).position));
        }
        std::erase_if(line.pieces, [](const std::vector<Pair>& piece) { return piece.size() < 2; });
    });
    return lines;
}

} // namespace ptolemy
