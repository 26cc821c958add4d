#pragma once

#include "core/coast/habitat.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// The shares of the classes under a prediction.
ByTerrain offeredBy(const Land& land, const Estimate& estimate);

/// The mean and covariance of a prediction once it is weighted by a habitat.
Estimate weightedMoments(const Land& land, const Habitat& habitat, const Estimate& estimate);
/// The best single position under that weighting, which lies where such a place can, with the spread about
/// it.
Estimate weightedPosition(const Land& land, const Habitat& habitat, const Estimate& estimate);

} // namespace ptolemy
