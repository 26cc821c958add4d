#pragma once

// Written by scripts/fit from the scholars' identifications in the tuning provinces. Do not edit it.

#include <array>

namespace ptolemy::fitted {

/// The centre of the error model's priors: the variances by ErrorPart, and its two other parameters.
inline constexpr std::array<double, 8> variances = {31.9, 2.56, 2910, 141000, 836, 467, 0.351, 0.00394};
inline constexpr double anisotropy = 1.15;
inline constexpr double spacingPower = 0.677;

/// How much wider than the model says an ellipse must be, before any holdout has shown it.
inline constexpr double radiusFactor = 1.35;

/// The paper's equation (1) for the whole Geography, and the standard deviation of a place about it.
inline constexpr std::array<double, 2> frameScales = {1.39, 1};
inline constexpr std::array<double, 2> frameShift = {18.7, -0.42};
inline constexpr double frameSigmaKm = 98.4;
/// The scale that few control points lean on.
inline constexpr double scale = 1.2;

/// How strongly each Landmark favours each Ground, beyond what its prediction offers.
inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {0, 0, 0, 0, 0, 0, 0.0308, 5.6, 1},           // no known kind
    {12.2, 2.53, 1, 1.79, 1.78, 0.689, 0, 0, 0},  // cape
    {4.9, 1.33, 1, 1.62, 1.2, 0.367, 0, 0, 0},    // mouth
    {6.17, 2.44, 1, 1.62, 1.43, 0.591, 0, 0, 0},  // harbour
    {4.72, 1.45, 1, 1.32, 1.06, 0.368, 0, 0, 0},  // gulf
    {3.71, 1.38, 1, 1.28, 0.859, 0.248, 0, 0, 0}, // other coastal
    {4.09, 1.2, 1, 0.376, 3.39, 16.8, 0, 0, 0},   // island
    {0, 0, 0, 0, 0, 0, 0.0124, 1.4, 1},           // inland
}};
/// The share of steps along a coast that go on in the direction of the text.
inline constexpr double forwardShare = 0.948;

/// The share of the places that the text has again nearby, under the same name and with other coordinates.
inline constexpr double doubletShare = 0.0266;
/// The weight of each Clue in the odds of a match.
inline constexpr std::array<double, 23> matchWeights = {
    -0.696, -6.77, -0.695, -1.65, -2.06, 0.39,  -2.1,  -1.83, -1.62,  1.1,    -2.22, -0.57,
    -1.23,  0.358, -2,     -2.23, -4.19, -3.13, -1.22, -1.49, -0.565, -0.282, -1.24};

} // namespace ptolemy::fitted
