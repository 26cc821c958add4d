#pragma once

#include "core/catalogue/trend.h"

#include <optional>
#include <string>

namespace ptolemy {

/// What the text says of a place besides its coordinates; −1 where it says nothing.
struct Context {
    int order = -1;
    int province = -1;
    int type = -1;
    /// How far apart the places of the catalogue lie around it; 0 if that is unknown.
    double spacingKm = 0;
    /// For a place of a turned block, its position as written less the corrected one. Errors are shared
    /// between neighbours on Ptolemy's own map, and not with whatever a block comes to cover when it is
    /// turned back.
    Pair turnedBy = {};

    /// The same context for a place with these two positions.
    Context at(AncientPoint written, AncientPoint corrected) const {
        return {order, province, type, spacingKm, shortest(written - corrected)};
    }
};

/// An identified place as predictions use it. Its ancient position is rotation-corrected.
struct ControlPoint : Link {
    /// Index into the model's places, which is its OrderedPlaces::rankOf() and not its row of the catalogue.
    std::size_t place = 0;
    /// Index into the model's units, or −1.
    int unit = -1;
    Context context = {};
    /// Variance added because its identification disagrees with its neighbours, in square kilometres.
    double doubt = 0;
    /// Its squared standardised residual when it is left out, per axis and capped.
    double roughness = 1;
    /// What correctStations() adds to its ancient position before distances are taken from it.
    Pair correction = {};
};

/// The rectifying transformation of one unit.
struct UnitTransform {
    std::string name;
    Scales scales;
    Pair shift;
    /// Of a rectified position.
    Variances variance;

    ModernPoint rectify(AncientPoint corrected) const {
        return equations::rectified(corrected, scales, shift);
    }
};

struct Target {
    AncientPoint corrected;
    Context context = {};
    /// A control point to leave out, so that it can be predicted from the others.
    std::optional<std::size_t> without = {};
    /// A UnitPredictor also leaves out the control points nearer than this, to try a prediction across a gap.
    double gapKm = 0;
};

/// A position with its uncertainty east and north, in square kilometres, before calibration.
struct Estimate {
    ModernPoint position;
    SquareKilometres variance;
    double covariance = 0;
    /// To the nearest control point that took part.
    double nearestKm = 0;
};

/// The square of Mahalanobis's distance of a position from an estimate.
double squaredMiss(const Estimate& estimate, ModernPoint position, double addedVariance = 0);

class Predictor {
public:
    virtual ~Predictor() = default;
    /// Safe to call from several threads.
    virtual Estimate predict(const Target& target) const = 0;
};

} // namespace ptolemy
