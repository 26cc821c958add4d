#pragma once

#include "core/prediction/distortion.h"

namespace ptolemy::plugin {

struct Isoline {
    double value = 0;
    std::vector<AncientPoint> points;
};

/// Lines at every multiple of `interval` of one of the distortion's quantities.
std::vector<Isoline> isolinesOf(const Distortion& distortion, double Distortion::Local::*quantity,
                                double interval);

} // namespace ptolemy::plugin
