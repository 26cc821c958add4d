#pragma once

#include "core/prediction/model.h"

namespace ptolemy {

/// A control point as it would stand if it were unidentified.
struct Withheld {
    /// Its preferred reading, corrected.
    AncientPoint corrected;
    SquareKilometres readingVariance;
};

/// Fits the method to the model's control points, and sizes its ellipses so that they hold `probability` of
/// the control points when each is predicted from the others, wrong identifications
/// included. `withheld` has an entry for each control point. Returns how these trials came out.
std::vector<Outcome> fitModel(ModelData& data, const std::vector<Withheld>& withheld, Method method,
                              double probability, Monitor& monitor);

} // namespace ptolemy
