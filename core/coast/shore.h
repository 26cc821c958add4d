#pragma once

#include "core/coast/shoreline.h"
#include "core/text/kind.h"

namespace ptolemy {

/// The kinds of ground that a place can favour. The first six are stretches of shore.
struct Ground {
    enum Index : std::size_t {
        Headland, ///< The shore of a large land mass by its shape, from a sharp cape
        Convex,
        Straight,
        Concave,
        BayHead,     ///< to the head of a bay.
        SmallIsland, ///< Of any shape.
        Sea,
        Seaboard, ///< Land within 10 km of the sea.
        Interior,
        Count
    };
    static constexpr std::size_t shoreCount = Sea;
};

/// The rows of fitted::terrainWeights. All inland kinds share the last, and those without a setting the
/// first.
inline constexpr std::array terrainKinds = {PlaceKind::Unknown, PlaceKind::Cape,  PlaceKind::Mouth,
                                            PlaceKind::Harbour, PlaceKind::Gulf,  PlaceKind::Shore,
                                            PlaceKind::Island,  PlaceKind::Inland};
std::size_t terrainRowOf(PlaceKind kind);
/// How strongly the kind favours each ground.
const std::array<double, Ground::Count>& weightsFor(PlaceKind kind);

/// Ptolemy lists an island of up to about the size of Euboea with the coast opposite, and a larger one by
/// itself.
inline constexpr double smallIslandSquareKm = 5000;
/// A land mass larger than this is a continent.
inline constexpr double largestIslandSquareKm = 1e6;

/// A stretch of shore, as a point.
struct ShorePoint {
    ModernPoint position;
    Chainage chainage;
    /// The number of its land mass. Small islands are pooled, and have the number of one of them.
    int mass = 0;
    /// How many cells of each kind of shore it stands for.
    std::array<float, Ground::shoreCount> cells{};
    /// How many coastal places the shore around it attracts by its shape, beside 1 for a straight one.
    float intensity = 1;
};

/// The shore as points, at several levels of detail. The points are fixed to the earth, so a small change in
/// a prediction does not change them. Its functions are safe to call from several threads.
class Shore {
public:
    /// The land must outlive it.
    explicit Shore(const Land& land);
    ~Shore();

    /// At level 0 each point is one cell of the land's grid, and at each next level twice as long a stretch.
    static constexpr int levels = 6;
    static double cellKm(int level);

    const Land& land() const { return land_; }
    /// The points within the distance; those of one land mass alone, unless `mass` is −1.
    std::vector<const ShorePoint*> within(ModernPoint centre, double km, int level, int mass = -1) const;
    /// Of level 0; null if there is none within the distance.
    const ShorePoint* nearest(ModernPoint centre, double km, int mass = -1) const;
    /// Of the coast that a place lies on or near; without a ring if it lies far inland.
    Chainage chainageNear(ModernPoint point) const;
    /// The bends of the shore between two places on it. Nothing if they lie on different shores, or if the
    /// way between them is no step of a coast.
    std::optional<std::vector<ModernPoint>> wayBetween(ModernPoint from, ModernPoint to) const;

private:
    struct Tile;
    const Tile& tileAt(int column, int row) const;

    const Land& land_;
    Shorelines lines_;
    mutable std::vector<Tile> tiles_;
};

/// Sea, seaboard or interior.
Ground::Index areaOf(Land::Terrain terrain);

/// East and north, on a plane that touches the earth at `origin`.
inline Kilometres stepKm(ModernPoint origin, ModernPoint point, Pair rates) {
    return inKm(shortest(point - origin), rates);
}

} // namespace ptolemy
