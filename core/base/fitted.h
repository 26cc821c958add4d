#pragma once

// Written by scripts/fit from the scholars' identifications in the tuning provinces. Do not edit it.

#include <array>

namespace ptolemy::fitted {

/// The centre of the error model's priors: the variances by ErrorPart, and its two other parameters.
inline constexpr std::array<double, 8> variances = {18.9, 28.8, 2900, 150000, 714, 487, 6.06, 0.00404};
inline constexpr double anisotropy = 1.14;
inline constexpr double spacingPower = 0.656;

/// The paper's equation (1) for the whole Geography, and the standard deviation of a place about it.
inline constexpr std::array<double, 2> frameScales = {1.39, 1};
inline constexpr std::array<double, 2> frameShift = {18.7, -0.42};
inline constexpr double frameSigmaKm = 98.4;
/// The scale that few control points lean on.
inline constexpr double scale = 1.2;

/// How strongly each Landmark favours each Ground, beyond what its prediction offers.
inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {0, 0, 0, 0, 0, 0, 0.0294, 5.54, 1},         // no known kind
    {12.4, 2.52, 1, 1.8, 1.79, 0.693, 0, 0, 0},  // cape
    {5.04, 1.32, 1, 1.62, 1.2, 0.374, 0, 0, 0},  // mouth
    {6.36, 2.43, 1, 1.64, 1.45, 0.6, 0, 0, 0},   // harbour
    {4.86, 1.45, 1, 1.33, 1.07, 0.374, 0, 0, 0}, // gulf
    {3.87, 1.38, 1, 1.3, 0.872, 0.253, 0, 0, 0}, // other coastal
    {3.63, 1.16, 1, 0.39, 3.08, 14.7, 0, 0, 0},  // island
    {0, 0, 0, 0, 0, 0, 0.014, 1.41, 1},          // inland
}};
/// The share of steps along a coast that go on in the direction of the text.
inline constexpr double forwardShare = 0.948;

/// The weight of each Clue in the odds of a match.
inline constexpr std::array<double, 23> matchWeights = {
    -0.64, -7.16, -0.706, -1.52, -2.08, 0.277, -2.07, -1.81, -2.17,  0.798,  -2.15, -0.598,
    -1.28, 0.336, -2,     -2.46, -4.32, -2.88, -2.48, -1.46, -0.573, -0.458, -1.19};

} // namespace ptolemy::fitted
