#pragma once

// Written by scripts/fit from the tuning provinces and from simulations. Do not edit it.

#include <array>

namespace ptolemy::fitted {

/// The centre of the error model's priors: the variances by ErrorPart, and its three other parameters.
inline constexpr std::array<double, 8> variances = {24.2, 1.19, 2960, 160000, 787, 499, 0.121, 0.00246};
inline constexpr double anisotropy = 1.14;
inline constexpr double spacingPower = 0.624;
inline constexpr double textPlaces = 8;

/// How much wider than the model says an ellipse must be, before any holdout has shown it.
inline constexpr double radiusFactor = 1.28;

/// The paper's equation (1) for the whole Geography, and the standard deviation of a place about it.
inline constexpr std::array<double, 2> frameScales = {1.39, 1};
inline constexpr std::array<double, 2> frameShift = {18.7, -0.42};
inline constexpr double frameSigmaKm = 98.4;
/// The scale that few control points lean on.
inline constexpr double scale = 1.2;

/// How strongly each Landmark favours each Ground, beyond what its prediction offers.
inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {0, 0, 0, 0, 0, 0, 0.0294, 5.51, 1},         // no known kind
    {12.2, 2.5, 1, 1.78, 1.76, 0.676, 0, 0, 0},  // cape
    {5.04, 1.33, 1, 1.62, 1.2, 0.367, 0, 0, 0},  // mouth
    {6.37, 2.44, 1, 1.64, 1.44, 0.591, 0, 0, 0}, // harbour
    {4.86, 1.46, 1, 1.32, 1.06, 0.368, 0, 0, 0}, // gulf
    {3.89, 1.39, 1, 1.3, 0.869, 0.248, 0, 0, 0}, // other coastal
    {3.64, 1.15, 1, 0.391, 3.14, 14.9, 0, 0, 0}, // island
    {0, 0, 0, 0, 0, 0, 0.0141, 1.44, 1},         // inland
}};
/// See StepModel.
inline constexpr double slipWeight = 0.0917;
inline constexpr double detourShare = 0.42;

/// See TerritoryPrior and TurnLimits, and the angle up to which bisectors meet.
inline constexpr std::array<double, 6> territoryPrior = {1.5, 0.05, 5, 0.08, 3, 2.5};
inline constexpr std::array<double, 5> turnLimits = {0.25, 4, 4, 0.4, 16};
inline constexpr double mostStrayDegrees = 12;

/// See supportOf().
inline constexpr double supportPower = 0.85;

/// The share of the places that the text has again nearby, under the same name and with other coordinates.
inline constexpr double doubletShare = 0.0204;
/// The weight of each Clue in the odds of a match.
inline constexpr std::array<double, 23> matchWeights = {
    -0.629, -7.02, -0.675, -1.66, -2.13, 0.441, -1.98, -1.8, -1.59,  1.1,    -2.2, -0.568,
    -1.21,  0.325, -2,     -2.26, -4.08, -3.06, -1.19, -1.5, -0.638, -0.341, -1.25};

} // namespace ptolemy::fitted
