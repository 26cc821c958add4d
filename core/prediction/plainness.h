#pragma once

#include "core/prediction/field.h"

namespace ptolemy {

/// The scales of the plain equation, and the variance of the slopes that they leave in the field.
struct PlainScales {
    Scales scales;
    double slopeVariance = 0;
};

/// The links' own scales. One that they leave open, as across a road, leans on Ptolemy's usual one.
PlainScales plainScales(const std::vector<Link>& links);

/// Takes the field out of these parameters, as far as the control points show that the plain equation and
/// independent errors explain them better. The judge is a Bayes factor (Kass and Raftery 1995, J. Am. Stat.
/// Assoc. 90, 773–795), so few or crowded control points change little.
void allowForPlainness(const std::vector<ControlPoint>& controls, FieldParameters& parameters);

} // namespace ptolemy
