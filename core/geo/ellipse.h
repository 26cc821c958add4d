#pragma once

#include "core/geo/coordinates.h"

namespace ptolemy {

/// Semi-axes, and the major axis's direction in degrees clockwise from north, from 0 to below 180.
struct Ellipse {
    double major = 0;
    double minor = 0;
    double azimuth = 0;

    /// The ellipse at `radius` standard deviations for variances east and north.
    static Ellipse fromCovariance(Pair variance, double covariance, double radius);
    template <std::same_as<SquareKilometre> M>
    static Ellipse fromCovariance(PerAxis<double, M> variance, double covariance, double radius) {
        return fromCovariance(plain(variance), covariance, radius);
    }
    /// Mahalanobis's distance of an offset east and north from the centre: at most 1 inside the ellipse.
    double normalisedDistance(Kilometres offset) const { return reach(plain(offset)); }
    /// The same in whatever unit the semi-axes have.
    double reach(Pair offset) const;
    /// Offsets east and north of `count` points around the outline.
    std::vector<Pair> outline(int count) const;
    /// The longitudes and latitudes of these points, for an ellipse in kilometres.
    std::vector<Pair> outlineAround(ModernPoint centre, int count) const;
};

/// Radius in standard deviations within which a two-dimensional normal error falls with `probability`.
double normalRadius(double probability);
/// Throws Error unless 0 < probability < 1.
void validateProbability(double probability);

} // namespace ptolemy
