#pragma once

#include "core/catalogue/ordered.h"
#include "core/journal/monitor.h"
#include "core/rotation/adjustment.h"
#include "core/rotation/turns.h"

namespace ptolemy {

/// The options with priors for shifts and scales from the unturned control points nearest to the turned
/// block, wherever the options have none. With fewer than three such points nothing is added: a lone
/// island says nothing reliable about the block's shift.
RotationOptions withPriorsFromUnturned(const OrderedPlaces& places, const Block& turned,
                                       const std::vector<RotationControl>& block, RotationOptions options,
                                       Monitor& monitor);

} // namespace ptolemy
