#pragma once

#include "core/geo/ellipse.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// How many predicted standard deviations an ellipse must reach, by the distance from the nearest control
/// point.
struct Calibration {
    struct Knot {
        double km = 0;
        /// For the model's probability, and for one half.
        double radius = 1;
        double medianRadius = 1;
        /// On `radius`, for a place that is kept on the shore. A model file stores the ellipses of these
        /// places instead.
        double shoreFactor = 1;
    };
    /// By rising distance. Between them the radii are interpolated, and beyond them they stay.
    std::vector<Knot> knots;

    Knot at(double km) const;
    /// The shore narrows an estimate to a line, which overstates what is known if it is the wrong shore.
    Ellipse ellipseFor(const Estimate& estimate, bool onShore = false) const;
    /// The distance that the error is as likely to exceed as not.
    double medianErrorKm(const Estimate& estimate) const;
};

/// A control point as it was predicted without itself, perhaps across a gap.
struct Outcome {
    std::size_t control = 0;
    /// 0 if it was withheld by itself, 1 with its district, and 2 with an area as large as a province.
    std::size_t gap = 0;
    /// Places that were withheld together count as one trial, unless many groups show that they fare less
    /// alike.
    double weight = 1;
    Estimate estimate;
    /// From the prediction to the identification.
    Kilometres error;
    bool onShore = false;
    /// The same for the places of one district or province.
    std::size_t group = 0;
};

/// Folds of control points to withhold, as outcomes that are yet to be filled in. They are drawn from the
/// modern positions, so neither the ids nor the rows matter.
std::vector<std::vector<Outcome>> planHoldouts(const std::vector<ControlPoint>& controls);

/// The radii that hold `probability` of the outcomes, wrong identifications included, as in conformal
/// prediction (Vovk, Gammerman and Shafer 2005, Algorithmic Learning in a Random World). Where outcomes are
/// few, Student's distribution stands in, widened as the Geography needs if the map has `structure`, from 0
/// to 1, and more if the model's `regionalVariance` is less than the Geography's.
Calibration calibrate(const std::vector<Outcome>& outcomes, double probability, double structure,
                      double regionalVariance = INFINITY);

/// The median error over places with these median errors of their own.
double medianOfErrors(const std::vector<double>& medianKm);

} // namespace ptolemy
