#pragma once

#include "core/rectify/regions.h"

namespace ptolemy {

/// An identified place with the reading and the candidate that were chosen for it.
struct TestedPlace {
    Link link;
    /// Index into the catalogue.
    std::size_t place = 0;
    /// Index into the units, or −1.
    int unit = -1;
};

/// Gives each identified place its status, reading, candidate, support and remarks, and
/// each member its rectified position and ellipse. The result's units must be described already.
std::vector<TestedPlace> testPlaces(std::span<const RegionSolution> regions, const RectifySettings& settings,
                                    Rectification& result);

} // namespace ptolemy
