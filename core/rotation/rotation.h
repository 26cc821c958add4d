#pragma once

#include "core/geo/sphere.h"

#include <string>

namespace ptolemy {

/// A turn of the sphere about the axis through a pivot. The angle α is the distortion, anticlockwise
/// seen from outside; the correction is its inverse.
class Rotation {
public:
    /// Throws Error for a pivot off the globe or an angle beyond ±360°.
    explicit Rotation(AncientPoint pivot = {}, double angle = 0);

    AncientPoint pivot() const { return pivot_; }
    double angle() const { return angle_; }

    /// Both return a longitude within ±180°, or near the argument's if that lies outside this range.
    AncientPoint distort(AncientPoint point) const { return apply(point, false); }
    AncientPoint correct(AncientPoint point) const { return apply(point, true); }

    /// correct(), or distort() with `inverse`, as a PROJ pipeline from degrees to degrees.
    std::string pipeline(bool inverse = false) const;

private:
    AncientPoint apply(AncientPoint point, bool transposed) const;

    AncientPoint pivot_;
    double angle_;
    std::array<double, 9> matrix_{};
};

} // namespace ptolemy
