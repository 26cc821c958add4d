#pragma once

#include "core/catalogue/place.h"

namespace ptolemy {

/// For each place, whether it is among neighbours whose bearings from each other are turned alike.
using Block = std::vector<bool>;

/// The few most promising blocks among identified places, the best first.
///
/// Only the steps between near neighbours count. Shifts cancel in most of them, so shifted units that
/// happen to lie as if turned gain little, while a true turn shows in every step.
std::vector<Block> proposeBlocks(const Catalogue& identified, std::size_t smallest, double smallestAngle);

} // namespace ptolemy
