#pragma once

#include "core/identification/matcher.h"

namespace ptolemy {

/// For a catalogue whose names prove no frame of its own: the namesakes that lie where the Geography's usual
/// frame puts their places, as matches for the user to start from. Throws Error unless they agree clearly
/// better than by chance; its message then names the likeliest.
Identification offerStarts(const OrderedPlaces& places, const Matcher& matcher,
                           const std::vector<Entry>& gazetteer, std::size_t seedCount);

} // namespace ptolemy
