#pragma once

#include "core/coast/habitat.h"
#include "core/prediction/field.h"

namespace ptolemy {

/// A place whose position is to be predicted.
struct Unplaced {
    Target target;
    const Habitat* habitat = nullptr;
    Estimate estimate;
};

/// Lets the unidentified places among them pull on the error field that they share, so that together
/// they draw their district onto the coastline, and improves each place's estimate by the pull of all others.
/// The method is expectation propagation (Minka 2001, Proc. UAI 17, 362–369), in each province by itself.
void pullToCoast(const Land& land, const Field& field, std::vector<Unplaced>& places, const Monitor& monitor);

} // namespace ptolemy
