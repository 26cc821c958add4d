#pragma once

// Written by scripts/fit from the scholars' identifications in the tuning provinces. Do not edit it by hand.

#include <array>

namespace ptolemy::fitted {

inline constexpr std::array<double, 8> variances = {200, 100, 1000, 10000, 500, 200, 50, 0.003};
inline constexpr double anisotropy = 1.2;
inline constexpr double spacingPower = 0.5;
inline constexpr double scale = 1.25;

inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {1, 1, 1, 1, 1, 0.2, 0.02, 2, 1},
    {3, 1.5, 0.5, 0.25, 0.15, 0.2, 0, 0, 0},
    {0.25, 0.6, 1, 1.3, 1.5, 0.05, 0, 0, 0},
    {1, 1, 1, 1, 1, 0.2, 0, 0, 0},
    {0.25, 0.6, 1, 1.3, 1.5, 0.05, 0, 0, 0},
    {1, 1, 1, 1, 1, 0.1, 0, 0, 0},
    {0.3, 0.1, 0.05, 0.03, 0.03, 3, 0, 0, 0},
    {1, 1, 1, 1, 1, 0.2, 0.005, 0.6, 1},
}};
inline constexpr double forwardShare = 0.95;

} // namespace ptolemy::fitted
