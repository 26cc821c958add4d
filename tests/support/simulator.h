#pragma once

#include "core/catalogue/place.h"
#include "core/rotation/rotation.h"

#include <cstdint>

namespace ptolemy::support {

/// A catalogue to plant. Places are spread evenly over a square, and each belongs to the nearest of some
/// random centres, which is its unit.
struct Scenario {
    std::size_t identified = 300;
    std::size_t unidentified = 0;
    double placesPerUnit = 12;
    /// The side of the square that one identified place has to itself.
    double spacingKm = 50;
    ModernPoint centre{10, 45};
    Scales scales{1.35, 1.2};
    Pair shift{21, -9};
    /// Standard deviations in degrees of the units' shifts and of each place.
    Pair shiftScatter{0.9, 0.6};
    Pair noise{13.0 / 60, 9.0 / 60};
    bool rounded = true;
    /// Shares of places with one coordinate miscopied by 2 to 4 degrees, with a second false reading,
    /// with one or two decoys 80 to 220 km off, and with a wrong identification 100 to 600 km off.
    double miscopied = 0.08;
    double secondReadings = 0.15;
    double contested = 0.3;
    double misidentified = 0;
    /// The northernmost share of the places is turned by this angle, about the middle of its southern edge.
    double turnedShare = 0;
    double angle = 0;

    /// Without miscopies, second readings or decoys.
    Scenario clean() const;
};

struct Truth {
    int unit = 0;
    ModernPoint position;
    bool gross = false;
    bool turned = false;
    std::size_t candidate = 0;
};

struct Simulation {
    /// No place is marked as turned.
    Catalogue places;
    std::vector<Truth> truth;
    Rotation rotation;
};

Simulation simulate(const Scenario& scenario, std::uint64_t seed);

/// Deals the places' identifications out anew at random.
Catalogue shuffled(Catalogue places, std::uint64_t seed);

/// Where the control points lie in a square of 700 km.
enum class Arrangement { Everywhere, Road, Corner, Clusters };

/// So many control points in that arrangement, followed by about 60 unidentified places from all over the
/// square. With `units` false, all places share one shift.
Simulation simulateArranged(Arrangement arrangement, std::size_t controls, bool units, std::uint64_t seed);
/// The same for any identified places in such a square. The first three are the centres of the clusters.
Simulation arranged(const Simulation& all, ModernPoint centre, Arrangement arrangement, std::size_t controls,
                    std::uint64_t seed);

} // namespace ptolemy::support
