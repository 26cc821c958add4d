#pragma once

#include "core/prediction/predictor.h"

#include <memory>

namespace ptolemy {

/// What makes two places err alike. Each term of the covariance has a variance of its own.
struct Term {
    enum Index : std::size_t {
        Noise,  ///< Nothing: a place's own error.
        Range1, ///< Nearness, over five ranges, each three times the last.
        Range5 = Range1 + 4,
        Province,
        NearInProvince,
        NearInType,
        NearInText,
        Count
    };
};

struct FieldParameters {
    /// The plain equation (1), which the field corrects.
    Scales scales{1, 1};
    Pair shift;
    /// The latitude at which degrees of longitude become kilometres.
    double latitude = 0;
    /// In square kilometres.
    std::array<double, Term::Count> variances{};
    /// How the error divides between east and north; their mean is 1.
    Pair anisotropy{1, 1};
    /// Of the share by which the plain scales may be off, and the map sheared.
    double slopeVariance = 0;

    /// From 0 where the control points show one shift and noise alone, to 1 where errors grow with distance.
    double structure() const;
    bool valid() const;
};

/// Ptolemy's errors as a random field, predicted by least-squares collocation (Moritz 1980, Advanced Physical
/// Geodesy; universal kriging). An affine trend is part of the covariance, so its uncertainty reaches every
/// ellipse. A prediction takes the nearest control points and a few from ever thinner selections, so its cost
/// does not grow with their total (Vecchia 1988, J. R. Stat. Soc. B 50, 297–312).
std::unique_ptr<Predictor> fieldOver(std::vector<ControlPoint> controls, const FieldParameters& parameters);

} // namespace ptolemy
