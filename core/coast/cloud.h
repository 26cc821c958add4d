#pragma once

#include "core/coast/habitat.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// Points of equal probability under a prediction, with the terrain at each.
class Cloud {
public:
    Cloud(const Land& land, const Estimate& estimate, bool fine);

    const Estimate& estimate() const { return estimate_; }
    ModernPoint positionOf(Kilometres offset) const;
    /// The weighted spread about a point, in the measure in which the unweighted cloud has the prediction's
    /// own. If `robust`, far points count less, as they do for Student's distribution.
    Estimate spreadAbout(Kilometres centre, const ByTerrain& weights, bool robust) const;
    bool uniform() const;

    struct Sample {
        Kilometres offset;
        double weight = 0;
    };
    std::vector<Sample> weightedBy(const ByTerrain& weights) const;

    std::vector<Kilometres> offsets;
    std::vector<std::size_t> classes;

private:
    Estimate estimate_;
    Pair rates_;
    const std::vector<Pair>* standard_;
};

Kilometres meanOf(const std::vector<Cloud::Sample>& samples);

} // namespace ptolemy
