#pragma once

#include "core/catalogue/ordered.h"
#include "core/journal/remarks.h"

#include <map>

namespace ptolemy {

/// The places that lie far from their neighbours in the text, and would lie with them but for one common
/// slip.
std::map<std::size_t, remark::Miscopied> findTextSlips(const OrderedPlaces& places);

} // namespace ptolemy
