#pragma once

// Written by scripts/fit from the scholars' identifications in the tuning provinces. Do not edit it.

#include <array>

namespace ptolemy::fitted {

/// The centre of the error model's priors: the variances by ErrorPart, and its two other parameters.
inline constexpr std::array<double, 8> variances = {31.6, 1.22, 2920, 139000, 843, 470, 0.151, 0.00386};
inline constexpr double anisotropy = 1.15;
inline constexpr double spacingPower = 0.685;

/// How much wider than the model says an ellipse must be, before any holdout has shown it.
inline constexpr double radiusFactor = 1.34;

/// The paper's equation (1) for the whole Geography, and the standard deviation of a place about it.
inline constexpr std::array<double, 2> frameScales = {1.39, 1};
inline constexpr std::array<double, 2> frameShift = {18.7, -0.42};
inline constexpr double frameSigmaKm = 98.4;
/// The scale that few control points lean on.
inline constexpr double scale = 1.2;

/// How strongly each Landmark favours each Ground, beyond what its prediction offers.
inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {0, 0, 0, 0, 0, 0, 0.0305, 5.71, 1},          // no known kind
    {12.2, 2.53, 1, 1.79, 1.77, 0.69, 0, 0, 0},   // cape
    {4.94, 1.33, 1, 1.63, 1.19, 0.367, 0, 0, 0},  // mouth
    {6.21, 2.44, 1, 1.62, 1.43, 0.59, 0, 0, 0},   // harbour
    {4.75, 1.45, 1, 1.32, 1.05, 0.367, 0, 0, 0},  // gulf
    {3.75, 1.38, 1, 1.29, 0.855, 0.246, 0, 0, 0}, // other coastal
    {4.14, 1.2, 1, 0.378, 3.5, 17.3, 0, 0, 0},    // island
    {0, 0, 0, 0, 0, 0, 0.0124, 1.42, 1},          // inland
}};
/// See StepModel.
inline constexpr double slipWeight = 0.1;
inline constexpr double detourShare = 0.545;

/// The share of the places that the text has again nearby, under the same name and with other coordinates.
inline constexpr double doubletShare = 0.0204;
/// The weight of each Clue in the odds of a match.
inline constexpr std::array<double, 23> matchWeights = {
    -0.643, -6.88, -0.663, -1.66, -2.13, 0.445, -2.02, -1.81, -1.63, 1.1,    -2.21, -0.568,
    -1.2,   0.329, -2,     -2.23, -4.11, -3.13, -1.01, -1.5,  -0.61, -0.325, -1.23};

} // namespace ptolemy::fitted
