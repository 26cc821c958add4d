#pragma once

#include "core/catalogue/ordered.h"
#include "core/catalogue/text_slips.h"

#include <map>

namespace ptolemy {

struct Stray {
    /// Its emended point, or else one at the near edge of its province.
    AncientPoint likelier;
    std::optional<remark::Miscopied> slip = {};
};
using Strays = std::map<std::size_t, Stray>;

/// The places whose coordinates lie so far from the rest of their province that they are probably miscopied,
/// and those of findTextSlips().
Strays findStrays(const OrderedPlaces& places);

} // namespace ptolemy
