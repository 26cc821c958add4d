#pragma once

#include "core/geo/coordinates.h"

#include <cstdint>
#include <memory>

namespace ptolemy {

class Shore;
struct LandRaster;

/// An outer ring and its holes, in WGS 84.
using Polygon = std::vector<std::vector<ModernPoint>>;

/// Land and sea on a grid of about 4 km. Polygons may touch and overlap; only their common outline is coast.
/// Its functions are safe to call from several threads.
class Land {
public:
    enum class Covers { Land, Water };
    /// For polygons of water, all else is land. Throws Error for a vertex off the globe.
    explicit Land(const std::vector<Polygon>& polygons, Covers covers = Covers::Land);
    ~Land();

    /// What the surroundings of a point are like.
    struct Terrain {
        /// To the coast, negative at sea, and at most farthestKm either way.
        std::int8_t inlandKm = 0;
        /// The percentage of land within about 15 and 45 km: low at a cape, high at the head of a bay.
        std::uint8_t nearLand = 0;
        std::uint8_t farLand = 0;
    };
    static constexpr int farthestKm = 50;

    Terrain at(ModernPoint point) const;

    /// A continent or an island.
    struct Mass {
        ModernPoint southWest;
        ModernPoint northEast;
        double squareKm = 0;
    };
    const std::vector<Mass>& masses() const;
    /// Index into masses(), or −1 at sea.
    int massAt(ModernPoint point) const;
    /// The same for a site, which may fall just off the grid's shore.
    int massNear(ModernPoint site) const;
    const LandRaster& raster() const;

    /// Its shore, which is traced as it is needed.
    const Shore& shore() const;

private:
    struct Grid;
    std::unique_ptr<Grid> grid_;
};

} // namespace ptolemy
