#pragma once

#include "core/units/problem.h"

namespace ptolemy {

/// A wide catalogue in parts that may have scales and sigmas of their own. They are made of whole provinces,
/// where these are known, and part where few places are neighbours. They follow from the catalogue alone, so
/// no identification moves a border.
struct Division {
    explicit Division(const OrderedPlaces& places);

    /// Whether the parts are regions: they span much of the world, or their scales differ significantly.
    bool stands(const Problem& all) const;

    /// Each place's part, and the name of each part. Both are empty if there would be only one.
    std::vector<std::size_t> partOf;
    std::vector<std::string> names;
    bool worldwide = false;
};

} // namespace ptolemy
