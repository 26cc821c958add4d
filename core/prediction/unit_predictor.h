#pragma once

#include "core/geo/hull.h"
#include "core/geo/neighbours.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// The paper's prediction: the transformation of the unit whose hull holds the place, or else of the
/// nearest member's unit.
class UnitPredictor : public Predictor {
public:
    /// Both must outlive the predictor. Throws Error if there is no unit.
    UnitPredictor(const std::vector<ControlPoint>& controls, const std::vector<UnitTransform>& units);

    Estimate predict(const Target& target) const override;

private:
    const std::vector<ControlPoint>& controls_;
    const std::vector<UnitTransform>& units_;
    std::vector<std::size_t> members_;
    std::vector<std::size_t> sizes_;
    std::vector<Hull> hulls_;
    NeighbourIndex index_;
};

} // namespace ptolemy
