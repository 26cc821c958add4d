#pragma once

#include "core/catalogue/place.h"

namespace ptolemy {

/// Warnings, with ids, of slips that valid numbers can hide: latitude and longitude exchanged in a whole
/// layer or in single rows, and the two layers exchanged or the same.
std::vector<std::string> findSlips(const Catalogue& places);

} // namespace ptolemy
