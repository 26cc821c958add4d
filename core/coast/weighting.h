#pragma once

#include "core/coast/cloud.h"

namespace ptolemy {

/// The shares of the classes under a prediction.
ByTerrain offeredBy(const Land& land, const Estimate& estimate);

/// The mean and covariance of a prediction once it is weighted by a habitat.
Estimate weightedMoments(const Land& land, const Habitat& habitat, const Estimate& estimate);
/// The best single position under that weighting, which lies where such a place can, with the spread about
/// it.
Estimate weightedPosition(const Land& land, const Habitat& habitat, const Estimate& estimate);

/// The two steps of that, for samples of a cloud that carry further knowledge in their weights.
Kilometres robustCentre(const std::vector<Cloud::Sample>& samples, const Estimate& estimate);
Estimate settledAt(Kilometres centre, const Cloud& cloud, const Land& land, const Habitat& habitat);

} // namespace ptolemy
