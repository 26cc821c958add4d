#pragma once

#include "core/catalogue/ordered.h"

namespace ptolemy {

/// Ptolemy counts 500 stadia to a degree. Eight stadia of 185 m make a Roman mile.
struct AncientMeasures {
    double stadiaPerDegree = 500;
    double stadionMetres = 185;
};

struct Length {
    double km = 0;
    double romanMiles = 0;
    double stadia = 0;
};

struct Leg {
    /// Indices into the catalogue.
    std::size_t from = 0;
    std::size_t to = 0;
    /// Along the great circle on Ptolemy's globe.
    double degrees = 0;
    Length ancient;
    /// Along the geodesic.
    Length modern;
    /// Ancient over modern; empty if the identifications coincide.
    std::optional<double> ratio;
};

/// Thomas's comparison: the legs between identified places that follow each other in the catalogue, on
/// preferred readings and first candidates. Throws Error for fewer than two, or a measure of zero.
std::vector<Leg> compareDistances(const OrderedPlaces& places, const AncientMeasures& measures);

} // namespace ptolemy
