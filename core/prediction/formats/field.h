#pragma once

#include "core/geo/neighbours.h"
#include "core/prediction/predictor.h"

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
class Field : public Predictor {
public:
    /// Both must outlive the predictor.
    Field(const std::vector<ControlPoint>& controls, const FieldParameters& parameters);

    Estimate predict(const Target& target) const override;

    /// A place as the covariance sees it.
    struct Node {
        /// Its position by the plain equation, as a direction and on a flat chart.
        Vector3 direction;
        Kilometres chart;
        Context context;
    };

private:
    struct System;
    /// All control points, or a selection of them that keeps a distance.
    struct Level {
        std::vector<std::size_t> controls;
        NeighbourIndex index;
        std::size_t taken = 0;
    };
    struct Taken {
        std::size_t control = 0;
        double km = 0;
        /// From 1 down to 0 at the edge of the neighbourhood, which keeps predictions continuous.
        double presence = 1;
    };

    Node nodeOf(AncientPoint corrected, const Context& context) const;
    System systemAt(const Target& target) const;
    /// What the plain equation leaves of a link.
    Kilometres residualOf(const Link& link, Scales scales) const;
    std::vector<Taken> neighboursOf(const Target& target) const;
    Scales scalesWithout(const Target& target) const;
    void findNoise();
    /// From 0 among the control points to 1 far outside them. Noise spreads a road's ancient positions
    /// sideways, which looks as if his whole map were squeezed onto the road (regression dilution; Fuller
    /// 1987, Measurement Error Models). That helps on the road and misleads beside it, so this share of the
    /// noise is taken out of the control points' positions.
    double remoteness(const std::vector<Taken>& neighbours) const;

    const std::vector<ControlPoint>& controls_;
    const FieldParameters& parameters_;
    Pair rates_;
    std::vector<Node> nodes_;
    /// Without what sets each control point apart from its modern neighbours, and how far these reach.
    std::vector<Node> soundNodes_;
    std::vector<double> spacingKm_;
    std::vector<Level> levels_;
};

} // namespace ptolemy
