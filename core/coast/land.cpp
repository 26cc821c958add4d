#include "core/coast/land.h"

#include "core/coast/raster.h"
#include "core/coast/shore.h"
#include "core/geo/sphere.h"

#include <atomic>
#include <mutex>

namespace ptolemy {
namespace {

/// Terrain is worked out for a tile when it is first asked for. The margin holds farthestKm up to latitude
/// 63°.
constexpr int tileSide = 96;
constexpr int margin = 24;
constexpr int window = tileSide + 2 * margin;
constexpr double nearKm = 15;
constexpr double farKm = 45;

using Tile = std::array<Land::Terrain, static_cast<std::size_t>(tileSide) * tileSide>;

/// Round coordinates lie on the borders of cells, where their last digit would decide. So they are nudged.
PerAxis<int> cellAt(ModernPoint point) {
    constexpr double nudge = 1e-4;
    const Pair cell = inCells({longitudeNear(point.lon, 0) + nudge, point.lat + nudge});
    return {static_cast<int>(std::clamp(cell.lon, 0.0, rasterColumns - 1.0)),
            static_cast<int>(std::clamp(cell.lat, 0.0, rasterRows - 1.0))};
}

/// A tile with its margin.
class Window {
public:
    Window(const LandRaster& raster, int firstRow, int firstColumn)
        : cellKm_(1.0 / cellsPerDegree * kmPerDegreeAt((firstRow + tileSide / 2.0) / cellsPerDegree - 90)),
          land_(raster.cellsFrom(firstColumn - margin, firstRow - margin, window)), sums_(cells) {
        for (int y = 0; y < window; ++y)
            for (int x = 0, inRow = 0; x < window; ++x) {
                inRow += land_[y * window + x];
                sums_[y * window + x] = inRow + (y > 0 ? sums_[(y - 1) * window + x] : 0);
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
    static constexpr int tilesAcross = rasterColumns / tileSide;
    static constexpr std::size_t tileCount = static_cast<std::size_t>(tilesAcross) * (rasterRows / tileSide);

    explicit Grid(LandRaster land) : raster(std::move(land)) {}

    LandRaster raster;
    std::unique_ptr<Shore> shore;
    std::array<std::atomic<const Tile*>, tileCount> ready{};
    std::array<std::unique_ptr<Tile>, tileCount> tiles;
    std::array<std::once_flag, tileCount> once;
    Tile allSea{};
    Tile allLand{};

    const Tile& make(int index) {
        std::call_once(once[index], [&] {
            const Window around(raster, index / tilesAcross * tileSide, index % tilesAcross * tileSide);
            if (!around.uniform())
                around.describe(*(tiles[index] = std::make_unique<Tile>()));
            ready[index] = tiles[index] ? tiles[index].get() : around.startsOnLand() ? &allLand : &allSea;
        });
        return *ready[index];
    }
};

Land::Land(const std::vector<Polygon>& polygons, Covers covers)
    : grid_(std::make_unique<Grid>(LandRaster(polygons, covers))) {
    grid_->shore = std::make_unique<Shore>(*this);
    grid_->allSea.fill({-farthestKm, 0, 0});
    grid_->allLand.fill({farthestKm, 100, 100});
}

Land::~Land() = default;

Land::Terrain Land::at(ModernPoint point) const {
    const auto [column, row] = cellAt(point);
    const int index = row / tileSide * Grid::tilesAcross + column / tileSide;
    const Tile* tile = grid_->ready[index].load(std::memory_order_acquire);
    return (tile != nullptr ? *tile : grid_->make(index))[row % tileSide * tileSide + column % tileSide];
}

const Shore& Land::shore() const {
    return *grid_->shore;
}

const std::vector<Land::Mass>& Land::masses() const {
    return grid_->raster.masses;
}

int Land::massNear(ModernPoint site) const {
    constexpr double reach = 0.06;
    for (const Pair step : {Pair{0, 0}, {reach, 0}, {-reach, 0}, {0, reach}, {0, -reach}})
        if (const int mass = massAt(asModern(plain(site) + step)); mass >= 0)
            return mass;
    return -1;
}

int Land::massAt(ModernPoint point) const {
    const auto [column, row] = cellAt(point);
    return grid_->raster.massAt(column, row);
}

const LandRaster& Land::raster() const {
    return grid_->raster;
}

} // namespace ptolemy
