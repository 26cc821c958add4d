#include "core/coast/shoreline.h"

#include "core/coast/raster.h"
#include "core/geo/sphere.h"

namespace ptolemy {
namespace {

/// The side of a cell of land, passed with the sea on the right. Headings 0 to 3 are east, north, west and
/// south.
struct Edge {
    int column = 0;
    int row = 0;
    int heading = 0;

    std::uint32_t key() const { return 4 * (row * rasterColumns + column) + heading; }
    int right() const { return (heading + 3) % 4; }
    Edge moved(int direction) const {
        constexpr std::array east = {1, 0, -1, 0};
        return {wrappedColumn(column + east[direction]), row + east[(direction + 3) % 4], heading};
    }
};

int massOf(const Land& land, Edge edge) {
    return edge.row < 0 || edge.row >= rasterRows ? -1 : land.raster().massAt(edge.column, edge.row);
}

/// Follows the border of one mass. Cells that touch at a corner hang together, as they do in a mass.
std::vector<Edge> traced(const Land& land, Edge edge) {
    const int mass = massOf(land, edge);
    std::vector<Edge> edges;
    while (edges.empty() || edge.key() != edges.front().key()) {
        edges.push_back(edge);
        const Edge ahead = edge.moved(edge.heading);
        if (const Edge beyond = ahead.moved(edge.right()); massOf(land, beyond) == mass)
            edge = {beyond.column, beyond.row, edge.right()};
        else if (massOf(land, ahead) == mass)
            edge = ahead;
        else
            edge.heading = (edge.heading + 1) % 4;
    }
    // It begins at the same edge whichever was asked for.
    std::rotate(edges.begin(), std::ranges::min_element(edges, {}, &Edge::key), edges.end());
    return edges;
}

Ring smoothed(const std::vector<Edge>& edges, int mass) {
    const auto count = std::ssize(edges);
    const auto reach = std::min<std::ptrdiff_t>(3, count / 8);
    Ring ring{mass, {}, {}};
    for (std::ptrdiff_t e = 0; e < count; ++e) {
        const ModernPoint own = centreOfCell(edges[e].column, edges[e].row);
        Pair total;
        for (std::ptrdiff_t k = e - reach; k <= e + reach; ++k) {
            const Edge other = edges[(k + count) % count];
            total = total + shortest(centreOfCell(other.column, other.row) - own);
        }
        ring.vertices.push_back(asModern(plain(own) + 1.0 / static_cast<double>(2 * reach + 1) * total));
    }
    double km = 0;
    for (std::ptrdiff_t e = 0; e <= count; ++e) {
        ring.km.push_back(static_cast<float>(km));
        const ModernPoint from = ring.vertices[e % count];
        km += lengthOf(inKm(shortest(ring.vertices[(e + 1) % count] - from), kmPerDegreeAt(from.lat)));
    }
    return ring;
}

} // namespace

Shorelines::Shorelines(const Land& land) : land_(land), edges_(rasterRows) {}

Chainage Shorelines::of(ModernPoint cell) const {
    Edge edge{wrappedColumn(static_cast<int>(std::floor(inCells(cell).lon))),
              static_cast<int>(inCells(cell).lat)};
    while (edge.heading < 4 && massOf(land_, edge.moved(edge.right())) >= 0)
        ++edge.heading;
    if (edge.heading == 4 || massOf(land_, edge) < 0)
        return {};
    const std::lock_guard lock(mutex_);
    const auto& inRow = edges_[edge.row];
    const auto find = [&, key = edge.key()] {
        return std::find_if(inRow.begin(), inRow.end(), [&](const auto& own) { return own.first == key; });
    };
    if (const auto known = find(); known != inRow.end())
        return known->second;
    const std::vector<Edge> edges = traced(land_, edge);
    const Ring* ring =
        rings_.emplace_back(std::make_unique<Ring>(smoothed(edges, massOf(land_, edge)))).get();
    for (std::size_t e = 0; e < edges.size(); ++e)
        edges_[edges[e].row].emplace_back(edges[e].key(), Chainage{ring, e});
    return find()->second;
}

std::vector<ModernPoint> verticesBetween(Chainage from, Chainage to) {
    const std::vector<ModernPoint>& vertices = from.ring->vertices;
    const std::size_t count = vertices.size();
    const std::size_t ahead = (to.vertex + count - from.vertex) % count;
    const std::size_t step = 2 * ahead <= count ? 1 : count - 1;
    std::vector<ModernPoint> way;
    for (std::size_t v = (from.vertex + step) % count; ahead > 0 && v != to.vertex; v = (v + step) % count)
        if (v % 2 == 0)
            way.push_back(normalised(vertices[v]));
    return way;
}

} // namespace ptolemy
