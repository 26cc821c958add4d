#pragma once

#include "core/coast/land.h"
#include "core/coast/setting.h"

#include <span>

namespace ptolemy {

/// Terrain in classes: bands of distance from the coast, of which the two beside it are divided by their
/// shape.
inline constexpr std::size_t terrainClasses = 17;
std::size_t classOf(Land::Terrain terrain);
/// Whether the class lies well behind the shore.
bool isInland(std::size_t terrainClass);
using ByTerrain = std::array<double, terrainClasses>;

/// How strongly places of one kind favour each class of terrain over what geometry alone predicts. The idea
/// is that of a resource selection function (Manly et al. 2002, Resource Selection by Animals).
struct Habitat {
    ByTerrain weights{};
    Setting setting = Setting::Unknown;

    /// What is to be expected before any identification is seen.
    static Habitat usualFor(Landmark landmark);

    /// An identified place: the class that it lies in, and the shares of the classes under its prediction.
    struct Sighting {
        std::size_t found = 0;
        ByTerrain offered{};
    };
    /// The habitat that these places show, leaning on this one as far as they are few.
    Habitat refinedBy(std::span<const Sighting> sightings) const;
    /// The logarithm of how much likelier the habitat makes the place's true class.
    double evidenceOf(const Sighting& sighting) const;
};

} // namespace ptolemy
