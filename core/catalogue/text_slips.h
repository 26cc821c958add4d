#pragma once

#include "core/catalogue/ordered.h"
#include "core/journal/remarks.h"

#include <map>

namespace ptolemy {

/// Whether one coordinate of the place at this rank of the text takes it out of its list and back, by
/// many times the steps that the list takes there.
bool leapsOutOfList(const OrderedPlaces& places, const std::vector<std::size_t>& text, std::size_t rank);

/// The slips that run through whole passages: the sign for zero read as 70, and a lost sign for south.
std::map<std::size_t, remark::Miscopied> findTextSlips(const OrderedPlaces& places);

} // namespace ptolemy
