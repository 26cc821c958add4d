#pragma once

// Written by scripts/fit from the tuning provinces and from simulations. Do not edit it.

#include <array>

namespace ptolemy::fitted {

/// The centre of the error model's priors: the variances by ErrorPart, and its three other parameters.
inline constexpr std::array<double, 8> variances = {24.2, 1.17, 2960, 160000, 787, 499, 0.11, 0.00243};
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

/// How strongly each of terrainKinds favours each Ground, beyond what its prediction offers.
inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {0, 0, 0, 0, 0, 0, 0.0294, 5.51, 1},          // no known kind
    {13, 2.65, 1, 2.08, 1.9, 0.727, 0, 0, 0},     // cape
    {5.04, 1.33, 1, 1.62, 1.2, 0.367, 0, 0, 0},   // mouth
    {6.37, 2.44, 1, 1.64, 1.44, 0.591, 0, 0, 0},  // harbour
    {4.86, 1.46, 1, 1.32, 1.06, 0.368, 0, 0, 0},  // gulf
    {3.85, 1.38, 1, 1.28, 0.859, 0.245, 0, 0, 0}, // other coastal
    {3.64, 1.15, 1, 0.391, 3.14, 14.9, 0, 0, 0},  // island
    {0, 0, 0, 0, 0, 0, 0.0141, 1.43, 1},          // inland
}};
/// See StepModel.
inline constexpr double slipWeight = 0.0917;
inline constexpr double detourShare = 0.459;
inline constexpr double sideOdds = 11.5;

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
    -0.638, -6.8,  -0.688, -1.64, -2.03, 0.44,  -1.95, -1.82, -1.6,   1.11,   -2.2, -0.572,
    -1.22,  0.321, -2,     -2.32, -4.13, -3.17, -1.24, -1.49, -0.584, -0.332, -1.38};

} // namespace ptolemy::fitted
