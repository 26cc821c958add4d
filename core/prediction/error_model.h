#pragma once

#include "core/geo/sphere.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// The independent parts of Ptolemy's error at a place. Each has a correlation function and a variance.
struct ErrorPart {
    enum Index : std::size_t {
        Noise,    ///< The place's own: the nugget.
        Local,    ///< Shared over tens of kilometres, with an exponential correlation.
        Regional, ///< Smooth over hundreds, with Matérn's correlation of smoothness 3/2.
        Global,   ///< The same over thousands.
        Province, ///< Exponential over hundreds, and shared only within a province.
        Text,     ///< Likewise, with neighbours in the text.
        Type,     ///< Likewise, with places of the same type.
        Slope,    ///< An affine trend: the overall scales may be off, and the map sheared.
        Count
    };
};

/// Ptolemy's errors as a random field (universal kriging, or least-squares collocation) with Student's
/// distribution for its tails. docs/method.md states it in full.
struct ErrorModel {
    /// The paper's equation (1). The error is what it leaves, as modern less rectified position.
    Scales scales{1, 1};
    Pair shift;
    /// The latitude at which degrees of longitude become kilometres.
    double latitude = 0;
    /// In square kilometres; that of the slopes is a share squared.
    std::array<double, ErrorPart::Count> variances{};
    /// The variances are multiplied by this eastwards, and divided by it northwards.
    double anisotropy = 1;
    /// Where the catalogue is sparse, Ptolemy knew less. All parts but the regional, the global and the
    /// slopes grow with this power of the distance between the places around, relative to `spacingKm`.
    double spacingPower = 0;
    double spacingKm = 1;

    // The rest is the same for every run. It is stored so that a model file holds all that it needs.

    /// The range of the global part. That of province, text and type is a quarter of it, the regional one an
    /// eighth, and the local one a thirty-second. The variances of such a ladder can follow any growth of
    /// errors with distance.
    double rangeKm = 1280;
    /// Places this far apart in the text share half of that part.
    double textPlaces = 8;
    /// A prediction rests on the nearest control points, and on a few from each of several ever sparser
    /// selections. More would cost time and gain nothing that the benchmarks can measure.
    int nearestControls = 16;
    int sparseControls = 6;
    int nearestAnchors = 12;
    /// The spacing of the first selection; each next one is three times as sparse.
    double selectionKm = 100;
    /// Farther control points add nothing that the benchmarks can measure, but would let an edit in India
    /// move places in Germany.
    double reachKm = 1100;
    /// A place far from all of them needs more to show the trend: those up to this many times as far as the
    /// nearest.
    double reachFactor = 5;
    /// Only older model files have another value; see stationsOnLines().
    static constexpr double noLineKm = 1e-6;
    double lineKm = noLineKm;
    /// A coast may slide as a whole, so the errors of its anchors have this much in common.
    double anchorCorrelation = 0.5;
    /// Whether the regional and the global errors, too, grow where the catalogue is sparse. That leaves a
    /// prediction as it is, and widens its variance. Models before format 4 lack it.
    bool sparseWidens = true;

    /// The position by the paper's equation alone.
    ModernPoint trend(AncientPoint corrected) const { return equations::rectified(corrected, scales, shift); }
    /// The same for the position as written, from which distances between places are taken.
    ModernPoint station(AncientPoint corrected, const Context& context) const {
        return trend(asAncient(plain(corrected) + context.turnedBy));
    }
    /// From 0 for a map with one shift and independent errors, to 1 for one whose errors grow with distance.
    double structure() const {
        const double shared = variances[ErrorPart::Regional] + variances[ErrorPart::Global] +
                              variances[ErrorPart::Province] + variances[ErrorPart::Type];
        return shared / (shared + variances[ErrorPart::Noise] + variances[ErrorPart::Text]);
    }
    /// The share that is added to their variance. Its two numbers are those at which benchmarks/geography.cpp
    /// finds as many withheld places inside their ellipses in sparse parts as in dense ones.
    double wideGrowthAt(double logSpacing) const {
        return sparseWidens ? std::expm1(2 * 1.25 * std::max(0.0, logSpacing - 0.25)) : 0;
    }
    bool valid() const;
};

/// Four degrees of freedom are the usual choice for data with gross errors (Lange, Little and Taylor 1989, J.
/// Am. Stat. Assoc. 84, 881–896).
inline constexpr double studentFreedom = 4;

/// The density of Student's distribution in the plane at this squared distance in standard deviations,
/// relative to that at the centre.
constexpr double studentDensity(double squaredDistance) {
    const double base = 1 + squaredDistance / studentFreedom;
    return 1 / (base * base * base);
}

/// Under that distribution, a point that misses its prediction by far probably has a large variance. This is
/// the excess over the prediction's own, for a miss in standard deviations.
constexpr double doubtOf(double variance, double squaredMiss) {
    return variance * std::max(0.0, squaredMiss - 2) / (studentFreedom + 2);
}

/// The radius in standard deviations that holds this share of it.
double studentRadius(double probability);

/// Whether a control point misses its neighbours' prediction by more than 99 sound ones in a hundred do.
inline bool contradicted(const ControlPoint& control) {
    return 2 * control.roughness > square(studentRadius(0.99));
}

} // namespace ptolemy
