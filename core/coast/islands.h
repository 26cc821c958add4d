#pragma once

#include "core/coast/kinds.h"
#include "core/prediction/predictor.h"

#include <functional>
#include <map>

namespace ptolemy {

/// A province that is an island.
struct IslandProvince {
    /// Indices into the catalogue: all its places but the islets around it, and those of them that are
    /// coastal.
    std::vector<std::size_t> places;
    std::vector<std::size_t> coast;
    /// The number of its land mass.
    int mass = 0;
};

/// Where a place is predicted without the coast, or where it is known to lie.
using PlaceLocator = std::function<Estimate(std::size_t place)>;

/// Finds the provinces whose coast closes, and gives each the island that suits its position, its size and
/// its identified places. No island goes to two provinces, and a province that suits none is left out.
std::vector<IslandProvince> findIslandProvinces(const OrderedPlaces& places, const Kinds& kinds,
                                                const Land& land, const std::vector<KnownSite>& sites,
                                                const PlaceLocator& locate);

/// One of several points that the text gives of a small island.
struct IslandPoint {
    int mass = 0;
    /// Where it lies if their outline is stretched over the island; empty if they are too few for an outline.
    std::optional<ModernPoint> position;
    /// Whether a site of one of them shows which island it is.
    bool known = false;
};

/// Gives the places that share a Place::island the one that suits their position, their extent and the sites
/// that they have. By the places' indices.
std::map<std::size_t, IslandPoint> findIslandPoints(const OrderedPlaces& places, const Land& land,
                                                    const std::vector<KnownSite>& sites,
                                                    const PlaceLocator& locate);

/// The places with the land mass of each candidate filled in, except on small islands.
Catalogue withLandMasses(const OrderedPlaces& places, const Land& land);

/// The smallest rectangle of meridians and parallels around some positions.
struct Extent {
    explicit Extent(const std::vector<ModernPoint>& points);
    explicit Extent(const Land::Mass& mass) : Extent(std::vector{mass.southWest, mass.northEast}) {}

    /// The point that lies in the other extent as this one lies here.
    ModernPoint mapped(ModernPoint point, const Extent& other) const;
    double diagonalKm() const;

    ModernPoint centre;
    /// In degrees.
    Pair size;
};

} // namespace ptolemy
