#pragma once

#include "core/identification/frame.h"

namespace ptolemy {

/// Throws Error if the seeds show that the gazetteer holds Ptolemy's own coordinates, or has its axes
/// exchanged.
void refuseNonsense(const std::vector<Seed>& seeds);

} // namespace ptolemy
