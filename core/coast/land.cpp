#include "core/coast/land.h"

#include "core/base/error.h"
#include "core/geo/sphere.h"

#include <atomic>
#include <bitset>
#include <mutex>

namespace ptolemy {
namespace {

/// Half of Ptolemy's finest step, and about the accuracy of QGIS's world map.
constexpr int cellsPerDegree = 24;
constexpr int columns = 360 * cellsPerDegree;
constexpr int rows = 180 * cellsPerDegree;
/// Terrain is worked out for a tile when it is first asked for. The margin holds farthestKm up to latitude
/// 63°.
constexpr int tileSide = 96;
constexpr int margin = 24;
constexpr int window = tileSide + 2 * margin;
constexpr double nearKm = 15;
constexpr double farKm = 45;

using Mask = std::vector<std::bitset<columns>>;
using Tile = std::array<Land::Terrain, static_cast<std::size_t>(tileSide) * tileSide>;

int wrapped(int column) {
    return (column % columns + columns) % columns;
}

Pair inCells(ModernPoint point) {
    return {(point.lon + 180) * cellsPerDegree, (point.lat + 90) * cellsPerDegree};
}

/// Marks the cells whose centres lie inside, and for an islet that holds no centre the cell of a vertex.
void fill(const Polygon& polygon, Mask& mask) {
    std::vector<std::pair<int, double>> crossings;
    for (const std::vector<ModernPoint>& ring : polygon)
        for (std::size_t i = 0; i < ring.size(); ++i) {
            if (!(std::abs(ring[i].lon) <= 540 && std::abs(ring[i].lat) <= 91))
                throw Error("A vertex of the land lies off the globe.");
            Pair a = inCells(ring[i]);
            Pair b = inCells(ring[(i + 1) % ring.size()]);
            if (b.lat < a.lat)
                std::swap(a, b);
            if (!(b.lat - a.lat <= rows + 2 * cellsPerDegree))
                continue; // the next round refuses it
            for (int row = std::max(0, static_cast<int>(std::ceil(a.lat - 0.5)));
                 row + 0.5 < b.lat && row < rows; ++row)
                crossings.emplace_back(row, std::lerp(a.lon, b.lon, (row + 0.5 - a.lat) / (b.lat - a.lat)));
        }
    std::sort(crossings.begin(), crossings.end());
    bool any = false;
    for (std::size_t k = 0; k + 1 < crossings.size(); k += 2)
        for (auto column = static_cast<int>(std::ceil(crossings[k].second - 0.5));
             column + 0.5 < crossings[k + 1].second; ++column) {
            mask[crossings[k].first][wrapped(column)] = true;
            any = true;
        }
    if (!any && !polygon.empty() && !polygon.front().empty()) {
        const Pair cell = inCells(polygon.front().front());
        mask[std::clamp(static_cast<int>(cell.lat), 0, rows - 1)][wrapped(static_cast<int>(cell.lon))] = true;
    }
}

/// A tile with its margin.
class Window {
public:
    Window(const Mask& mask, int firstRow, int firstColumn)
        : cellKm_(1.0 / cellsPerDegree * kmPerDegreeAt((firstRow + tileSide / 2.0) / cellsPerDegree - 90)),
          land_(cells), sums_(cells) {
        for (int y = 0; y < window; ++y) {
            const std::bitset<columns>& row = mask[std::clamp(firstRow - margin + y, 0, rows - 1)];
            for (int x = 0, inRow = 0, column = wrapped(firstColumn - margin); x < window;
                 ++x, column = column + 1 == columns ? 0 : column + 1) {
                inRow += land_[y * window + x] = row[column] ? 1 : 0;
                sums_[y * window + x] = inRow + (y > 0 ? sums_[(y - 1) * window + x] : 0);
            }
        }
    }

    /// Whether it is all land or all sea.
    bool uniform() const { return sums_.back() == 0 || sums_.back() == cells; }
    bool startsOnLand() const { return land_.front() != 0; }

    void describe(Tile& tile) const {
        const std::vector<float> km = distances();
        const std::array<Reach, 2> reaches = {reachOf(nearKm), reachOf(farKm)};
        for (int y = margin; y < margin + tileSide; ++y)
            for (int x = margin; x < margin + tileSide; ++x) {
                const int whole = std::min(Land::farthestKm, static_cast<int>(km[y * window + x]) + 1);
                tile[(y - margin) * tileSide + x - margin] = {
                    static_cast<std::int8_t>(land_[y * window + x] != 0 ? whole : -whole),
                    percentAround(x, y, reaches[0]), percentAround(x, y, reaches[1])};
            }
    }

private:
    static constexpr int cells = window * window;
    using Reach = PerAxis<int>;

    Reach reachOf(double km) const {
        const auto steps = [&](Axis axis) {
            return static_cast<int>(std::min(margin - 1.0, std::round(km / cellKm_[axis])));
        };
        return {steps(Axis::Lon), steps(Axis::Lat)};
    }

    std::uint8_t percentAround(int x, int y, Reach r) const {
        const auto sumTo = [&](int column, int row) { return sums_[row * window + column]; };
        const int land = sumTo(x + r.lon, y + r.lat) - sumTo(x - r.lon - 1, y + r.lat) -
                         sumTo(x + r.lon, y - r.lat - 1) + sumTo(x - r.lon - 1, y - r.lat - 1);
        return static_cast<std::uint8_t>(100 * land / ((2 * r.lon + 1) * (2 * r.lat + 1)));
    }

    /// To the coast, by a chamfer transform (Borgefors 1986, Comput. Vis. Graph. Image Process. 34, 344–371).
    std::vector<float> distances() const {
        const auto across = static_cast<float>(cellKm_.lon);
        const auto up = static_cast<float>(cellKm_.lat);
        const float diagonal = std::hypot(across, up);
        std::vector<float> km(cells, Land::farthestKm);
        for (const int d : {1, -1})
            for (int y = d > 0 ? 1 : window - 2; y > 0 && y < window - 1; y += d)
                for (int x = d > 0 ? 1 : window - 2; x > 0 && x < window - 1; x += d) {
                    const int i = y * window + x;
                    const auto via = [&](int j, float step) {
                        return land_[j] == land_[i] ? km[j] + step : step / 2;
                    };
                    km[i] = std::min({km[i], via(i - d, across), via(i - d * window, up),
                                      via(i - d * window - 1, diagonal), via(i - d * window + 1, diagonal)});
                }
        return km;
    }

    Pair cellKm_;
    std::vector<std::uint8_t> land_;
    /// The land in the rectangle from the first cell to each.
    std::vector<int> sums_;
};

} // namespace

struct Land::Grid {
    static constexpr int tilesAcross = columns / tileSide;
    static constexpr std::size_t tileCount = static_cast<std::size_t>(tilesAcross) * (rows / tileSide);

    Mask mask = Mask(rows);
    std::array<std::atomic<const Tile*>, tileCount> ready{};
    std::array<std::unique_ptr<Tile>, tileCount> tiles;
    std::array<std::once_flag, tileCount> once;
    Tile allSea{};
    Tile allLand{};

    const Tile& make(int index) {
        std::call_once(once[index], [&] {
            const Window around(mask, index / tilesAcross * tileSide, index % tilesAcross * tileSide);
            if (!around.uniform())
                around.describe(*(tiles[index] = std::make_unique<Tile>()));
            ready[index] = tiles[index] ? tiles[index].get() : around.startsOnLand() ? &allLand : &allSea;
        });
        return *ready[index];
    }
};

Land::Land(const std::vector<Polygon>& polygons) : Land(polygons, Covers::Land) {}

Land::Land(const std::vector<Polygon>& polygons, Covers covers) : grid_(std::make_unique<Grid>()) {
    for (const Polygon& polygon : polygons)
        fill(polygon, grid_->mask);
    if (covers == Covers::Water)
        for (std::bitset<columns>& row : grid_->mask)
            row.flip();
    grid_->allSea.fill({-farthestKm, 0, 0});
    grid_->allLand.fill({farthestKm, 100, 100});
}

Land::~Land() = default;

Land::Terrain Land::at(ModernPoint point) const {
    // Round coordinates lie on the borders of cells, where their last digit would decide.
    constexpr double nudge = 1e-4;
    const Pair cell = inCells({longitudeNear(point.lon, 0) + nudge, point.lat + nudge});
    const auto column = static_cast<unsigned>(std::clamp(cell.lon, 0.0, columns - 1.0));
    const auto row = static_cast<unsigned>(std::clamp(cell.lat, 0.0, rows - 1.0));
    const auto index = static_cast<int>(row / tileSide * Grid::tilesAcross + column / tileSide);
    const Tile* tile = grid_->ready[index].load(std::memory_order_acquire);
    return (tile != nullptr ? *tile : grid_->make(index))[row % tileSide * tileSide + column % tileSide];
}

} // namespace ptolemy
