#pragma once

#include "core/catalogue/ordered.h"
#include "core/rotation/turns.h"
#include "core/turns/limits.h"

namespace ptolemy {

/// The promising blocks of identified places whose bearings from each other are turned alike, the
/// best first.
///
/// Only the steps between near neighbours count. Shifts cancel in most of them, so shifted units that
/// happen to lie as if turned gain little, while a true turn shows in every step.
std::vector<Block> proposeBlocks(const OrderedPlaces& places, std::size_t smallest, double smallestAngle,
                                 const TurnLimits& limits);

} // namespace ptolemy
