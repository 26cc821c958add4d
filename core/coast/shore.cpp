#include "core/coast/shore.h"

#include "core/base/fitted.h"
#include "core/base/lists.h"
#include "core/coast/raster.h"
#include "core/coast/setting.h"
#include "core/geo/sphere.h"

#include <map>
#include <numeric>

namespace ptolemy {
namespace {

constexpr int shoreTileSide = 96;
constexpr int shoreTilesAcross = rasterColumns / shoreTileSide;
constexpr int shoreTilesDown = rasterRows / shoreTileSide;

Ground::Index shapeOf(Land::Terrain terrain) {
    // Half of what lies around a straight shore is land. Each class is 15% wide.
    const int land = (terrain.nearLand + terrain.farLand) / 2;
    return static_cast<Ground::Index>(std::clamp((land - 17) / 15, 0, static_cast<int>(Ground::BayHead)));
}

/// A ragged shore has many more cells than a smooth one, but hardly more places. So each cell counts as a
/// share of a straight shore across the square around it. Otherwise whole provinces would be drawn to the
/// raggedest coast.
std::vector<ShorePoint> cellsOfTile(const Land& land, const Shorelines& lines, PerAxis<int> corner) {
    // About 20 km, which is the scale of a bay that Ptolemy would not draw.
    constexpr int reach = 4;
    // The cells of land that touch the sea, within that reach of the tile: their centres, and where they lie
    // in it.
    const int width = shoreTileSide + 2 * reach + 2;
    const int west = wrappedColumn(corner.lon - reach) - 1;
    const int south = std::max(0, corner.lat - reach) - 1;
    const std::vector<std::uint8_t> dry = land.raster().cellsFrom(west, south, width);
    std::vector<ModernPoint> cells;
    std::vector<PerAxis<int>> at;
    for (int y = 1; y + 1 < width; ++y)
        for (int x = 1, i = y * width + 1; x + 1 < width; ++x, ++i)
            if (dry[i] != 0 && dry[i - 1] + dry[i + 1] + dry[i - width] + dry[i + width] < 4) {
                cells.push_back(centreOfCell(west + x, south + y));
                at.push_back({x - 1 - reach, south + y - corner.lat});
            }
    const auto& usual = weightsFor(PlaceKind::Shore);
    std::vector<ShorePoint> points;
    for (std::size_t i = 0, first = 0; i < cells.size(); ++i) {
        if (std::min(at[i].lon, at[i].lat) < 0 || std::max(at[i].lon, at[i].lat) >= shoreTileSide)
            continue;
        // The cells come row by row.
        while (at[first].lat < at[i].lat - reach)
            ++first;
        double around = 0;
        double attracted = 0;
        for (std::size_t j = first; j < cells.size() && at[j].lat <= at[i].lat + reach; ++j)
            if (std::abs(at[j].lon - at[i].lon) <= reach) {
                ++around;
                attracted += usual[shapeOf(land.at(cells[j]))];
            }
        const ModernPoint cell = normalised(cells[i]);
        const Chainage chainage = lines.of(cell);
        if (chainage.ring == nullptr)
            continue;
        ShorePoint& point = points.emplace_back(ShorePoint{cell, chainage, land.massAt(cell)});
        const bool small = land.masses()[point.mass].squareKm < smallIslandSquareKm;
        point.cells[small ? Ground::SmallIsland : shapeOf(land.at(cell))] =
            static_cast<float>(std::min(1.0, (2 * reach + 1) / around));
        point.intensity = small ? 1 : static_cast<float>(attracted / around);
    }
    return points;
}

float sizeOf(const ShorePoint& point) {
    return std::accumulate(point.cells.begin(), point.cells.end(), 0.0F);
}

/// One point for each stretch of a large mass's shore, and for the small islands in each square of 2^level
/// cells.
std::vector<ShorePoint> pooled(const std::vector<ShorePoint>& finer, int level) {
    std::map<std::array<int, 3>, ShorePoint> squares;
    for (const ShorePoint& point : finer) {
        const Pair cell = inCells(point.position);
        const Chainage along = point.chainage;
        const auto [entry, fresh] = squares.try_emplace(
            point.cells[Ground::SmallIsland] > 0
                ? std::array{-1, static_cast<int>(cell.lat) >> level, static_cast<int>(cell.lon) >> level}
                : std::array{point.mass, static_cast<int>(along.ring->vertices.size()),
                             static_cast<int>(along.km() / Shore::cellKm(level))},
            point);
        if (fresh)
            continue;
        ShorePoint& all = entry->second;
        const double share = sizeOf(point) / (sizeOf(point) + sizeOf(all));
        all.position = asModern(plain(all.position) + share * (point.position - all.position));
        all.intensity = std::lerp(all.intensity, point.intensity, static_cast<float>(share));
        if (all.chainage.ring == point.chainage.ring)
            all.chainage.vertex = std::lround(std::lerp(all.chainage.vertex, point.chainage.vertex, share));
        for (std::size_t kind = 0; kind < Ground::shoreCount; ++kind)
            all.cells[kind] += point.cells[kind];
    }
    return eachOf(squares, [](const auto& entry) { return entry.second; });
}

} // namespace

struct Shore::Tile {
    std::once_flag made;
    std::array<std::vector<ShorePoint>, levels> points;
};

Shore::Shore(const Land& land)
    : land_(land), lines_(land), tiles_(static_cast<std::size_t>(shoreTilesAcross) * shoreTilesDown) {}

Shore::~Shore() = default;

double Shore::cellKm(int level) {
    return kmPerDegree / cellsPerDegree * (1U << static_cast<unsigned>(level));
}

const Shore::Tile& Shore::tileAt(int column, int row) const {
    Tile& tile = tiles_[static_cast<std::size_t>(row) * shoreTilesAcross + column];
    std::call_once(tile.made, [&] {
        tile.points[0] = cellsOfTile(land_, lines_, {column * shoreTileSide, row * shoreTileSide});
        for (int level = 1; level < levels; ++level)
            tile.points[level] = pooled(tile.points[level - 1], level);
    });
    return tile;
}

std::vector<const ShorePoint*> Shore::within(ModernPoint centre, double km, int level, int mass) const {
    centre = normalised(centre);
    const Pair rates = kmPerDegreeAt(centre.lat);
    const Pair reach{std::min(175.0, km / rates.lon), std::min(180.0, km / rates.lat)};
    const auto tileOf = [](double cells) { return static_cast<int>(std::floor(cells / shoreTileSide)); };
    const Pair low = inCells(asModern(plain(centre) - reach));
    const Pair high = inCells(asModern(plain(centre) + reach));
    std::vector<const ShorePoint*> found;
    for (int row = std::max(0, tileOf(low.lat)); row <= std::min(shoreTilesDown - 1, tileOf(high.lat)); ++row)
        for (int column = tileOf(low.lon); column <= tileOf(high.lon); ++column)
            for (const ShorePoint& point :
                 tileAt((column + shoreTilesAcross) % shoreTilesAcross, row).points[level])
                if ((mass < 0 || point.mass == mass) &&
                    sum(squared(stepKm(centre, point.position, rates))) <= km * km)
                    found.push_back(&point);
    return found;
}

const ShorePoint* Shore::nearest(ModernPoint centre, double km, int mass) const {
    const Pair rates = kmPerDegreeAt(normalised(centre).lat);
    for (double reach = 4 * cellKm(0);; reach *= 2) {
        const std::vector<const ShorePoint*> found = within(centre, std::min(reach, km), 0, mass);
        if (!found.empty())
            return *std::ranges::min_element(found, {}, [&](const ShorePoint* own) {
                return sum(squared(stepKm(centre, own->position, rates)));
            });
        if (!(reach < km))
            return nullptr;
    }
}

Chainage Shore::chainageNear(ModernPoint point) const {
    // A town may stand on an islet off the coast, or on an estuary that the grid has cut off from the sea.
    constexpr double shortRingKm = 200;
    const Pair rates = kmPerDegreeAt(normalised(point).lat);
    Chainage found;
    double least = INFINITY;
    for (const ShorePoint* own : within(point, Land::farthestKm, 0))
        if (const double km = lengthOf(stepKm(point, own->position, rates)) +
                              (own->chainage.ring->km.back() < shortRingKm ? Land::farthestKm : 0);
            km < least)
            std::tie(least, found) = std::tie(km, own->chainage);
    return found;
}

std::optional<std::vector<ModernPoint>> Shore::wayBetween(ModernPoint from, ModernPoint to) const {
    const Chainage first = chainageNear(from);
    const Chainage last = chainageNear(to);
    // Round a peninsula or a gulf that Ptolemy passes over, the way is up to about five times the chord.
    if (first.ring == nullptr || first.ring != last.ring ||
        std::abs(std::remainder(last.km() - first.km(), first.ring->km.back())) >
            5 * (distanceKm(from, to) + Ring::smoothedKm))
        return std::nullopt;
    return verticesBetween(first, last);
}

std::size_t terrainRowOf(PlaceKind kind) {
    const auto row =
        std::ranges::find(terrainKinds, settingOf(kind) == Setting::Inland ? PlaceKind::Inland : kind);
    return row == terrainKinds.end() ? 0 : row - terrainKinds.begin();
}

const std::array<double, Ground::Count>& weightsFor(PlaceKind kind) {
    return fitted::terrainWeights.at(terrainRowOf(kind));
}

Ground::Index areaOf(Land::Terrain terrain) {
    constexpr int seaboardKm = 10;
    return terrain.inlandKm < 0             ? Ground::Sea
           : terrain.inlandKm <= seaboardKm ? Ground::Seaboard
                                            : Ground::Interior;
}

} // namespace ptolemy
