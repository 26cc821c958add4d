#pragma once

#include "core/catalogue/place.h"

namespace ptolemy {

/// Neighbouring places whose bearings from each other are turned alike.
struct Block {
    /// For each place.
    std::vector<bool> members;
    /// To the nearest 15°.
    double angle = 0;
};

/// The few most promising blocks among identified places, the best first.
///
/// Only the steps between near neighbours count. Shifts cancel in most of them, so shifted units that
/// happen to lie as if turned gain little, while a true turn shows in every step.
std::vector<Block> proposeBlocks(const Catalogue& identified, std::size_t smallest, double smallestAngle);

} // namespace ptolemy
