#pragma once

// The equations of C. Marx (2014), Survey Review 46, 231–244, under his numbers.
//
//   Λ, Φ        AncientPoint      Ptolemy's longitude and latitude: the observations
//   Λ*, Φ*      corrected         the same with the rotation undone
//   λ, φ        ModernPoint       the identification: constants
//   λ̄, φ̄        rectified         the modern position that Λ*, Φ* give
//   m_λ, m_φ    Scales            ancient degrees to a modern degree
//   Λ₀, Φ₀      shift             a unit's shift; `offset` is the shift that one place alone would give
//   v           correction        adjusted less observed
//   σ, s        Sigmas            standard deviation a priori and a posteriori
//   P           weight            1/σ²
//   vᵀPv        squares           the sum of the weighted squared corrections
//   s₀          s0                the standard deviation of unit weight
//   w           normalised        a correction divided by its own standard deviation
//   Λ_P, Φ_P    pivot             the point that a block was turned about
//   α           angle             the distortion, anticlockwise positive
//
// A rotation is a pivot with an angle. A turn is a block of places with its rotation.
// The equations of the rotation need matrices, and stand in core/rotation:
//
//   (6) to (8), (20)    rotation.cpp      the axis, the matrix R, and the correction by its inverse
//   (9) to (14)         conditions.cpp    observations, unknowns and condition equations
//   (15) to (19)        adjustment.cpp    their linearisation, the weights and the advance information

#include "core/geo/coordinates.h"

namespace ptolemy::equations {

/// (1) The observation equation: Λ + v = m · λ + Λ₀.
constexpr AncientPoint distorted(ModernPoint modern, Scales scales, Pair shift) {
    return asAncient(scales * plain(modern) + shift);
}

/// (1) solved for Λ₀ with v = 0. A place's correction in a unit is the unit's shift less this.
constexpr Pair offset(AncientPoint ancient, ModernPoint modern, Scales scales) {
    return ancient - distorted(modern, scales, {});
}

/// (2) The relative shift ΔΛ₀ = Λ₀ − Λ₀R. Where the two units' scales differ, it is taken at `centre`.
constexpr Pair relativeShift(Pair shift, Scales scales, Pair referenceShift, Scales referenceScales,
                             ModernPoint centre) {
    return (scales - referenceScales) * plain(centre) + shift - referenceShift;
}

/// (3) to (5) The rectifying transformation, the inverse of (1): λ̄ = (Λ − Λ₀) / m.
constexpr ModernPoint rectified(AncientPoint corrected, Scales scales, Pair shift) {
    return asModern((plain(corrected) - shift) / scales);
}

/// (21) The residual Δλ = λ̄ − λ.
inline PerAxis<ArcMinutes> residual(ModernPoint rectified, ModernPoint modern) {
    const Pair degrees = shortest(rectified - modern);
    return {ArcMinutes::fromDegrees(degrees.lon), ArcMinutes::fromDegrees(degrees.lat)};
}

/// (22) The scale-corrected standard deviation s_λ = s_Λ / m.
constexpr ArcMinutes scaleCorrected(ArcMinutes sigma, double scale) {
    return {sigma.value / scale};
}

} // namespace ptolemy::equations
