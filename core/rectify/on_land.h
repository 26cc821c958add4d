#pragma once

#include "core/coast/kinds.h"
#include "core/journal/monitor.h"
#include "core/prediction/model.h"

namespace ptolemy {

/// The predictions of the model's places that are no members of a unit, with the ellipses' calibration.
struct Predictions {
    /// Indices into the model's places.
    std::vector<std::size_t> ranks = {};
    /// False for a place that only helps to pull others.
    std::vector<bool> wanted = {};
    std::vector<Target> targets = {};
    std::vector<Estimate> estimates = {};
    Calibration calibration;
    /// Of all the model's places; empty unless the coastline was used.
    std::vector<Setting> settings = {};
};

/// Learns where each kind of place lies, lets the coastal places pull, weighs every prediction by the land
/// and by the order of the text, and calibrates the ellipses anew. It changes nothing if the control points
/// contradict the land. `outcomes` are those of the model's fit. The model gets the anchors.
void putOnLand(const OrderedPlaces& places, const Land& land, std::vector<Outcome> outcomes, ModelData& model,
               Predictions& predictions, Monitor& monitor);

} // namespace ptolemy
