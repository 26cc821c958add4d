#pragma once

#include "core/catalogue/ordered.h"
#include "core/journal/monitor.h"

namespace ptolemy {

struct ResidualVector {
    /// Index into the catalogue.
    std::size_t place = 0;
    /// The centred and scaled ancient position, and the identification.
    ModernPoint from;
    ModernPoint to;
    /// The perpendicular bisector on the modern map; empty for a vector without length.
    std::vector<Pair> bisector;
    /// How far the bisector passes from the meeting point.
    double missKm = 0;
};

struct BisectorAnalysis {
    std::size_t centre = 0;
    Scales scales;
    std::vector<ResidualVector> vectors;
    /// Where the bisectors best meet, in both frames, and the turn about it that fits best.
    AncientPoint pivot;
    ModernPoint meeting;
    double angle = 0;
    /// Medians, weighted by the vectors' lengths: of missKm, and of the angle in degrees by which a vector
    /// strays from the circle about the meeting point. Chance gives 45.
    double missKm = 0;
    double strayDegrees = 0;
    bool meet = false;
    /// A sentence that says why they do or do not.
    std::string verdict;
};

/// Strang's analysis, on each identified place's preferred reading and first candidate. The two maps are
/// made to coincide at the place `centreId`, by default the most central one. A rotation about one pivot
/// moves every place along a circle, so that all bisectors pass through the pivot.
/// Throws Error for an unknown or unidentified centre, or fewer than four identified places.
BisectorAnalysis analyseBisectors(const OrderedPlaces& places, const std::string& centreId,
                                  const OptionalPair& scales, Monitor& monitor);

} // namespace ptolemy
