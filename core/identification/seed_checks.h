#pragma once

#include "core/identification/frame.h"

namespace ptolemy {

/// Throws Error if the seeds show that the gazetteer holds Ptolemy's own coordinates, or has its axes
/// exchanged.
void refuseNonsense(const std::vector<Seed>& seeds);

/// For a catalogue too small to prove a frame of its own: the seeds that lie where the Geography's usual
/// frame puts their places. None unless they are clearly more than chance would put there.
std::vector<std::pair<Seed, Proposal>> likelyStarts(const OrderedPlaces& places,
                                                    const std::vector<Seed>& seeds, const Coverage& coverage);

} // namespace ptolemy
