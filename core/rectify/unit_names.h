#pragma once

#include "core/rectify/result.h"

namespace ptolemy {

/// Names found units U1, U2 … from north to south, and sorts them by name. A unit takes the name of the
/// earlier one that it shares most places with, unless another shares more; `earlier` is each place's, or
/// empty.
void nameFoundUnits(std::vector<Unit>& units, const std::vector<std::string>& earlier);

/// 7 for "U7"; 0 for a name of any other form.
std::size_t numberOfUnit(const std::string& name);

} // namespace ptolemy
