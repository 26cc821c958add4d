#pragma once

// Written by scripts/fit from the tuning provinces and from simulations. Do not edit it.

#include <array>

namespace ptolemy::fitted {

/// The centre of the error model's priors: the variances by ErrorPart, and its three other parameters.
inline constexpr std::array<double, 8> variances = {23.9, 1.16, 2950, 157000, 807, 490, 0.104, 0.00234};
inline constexpr double anisotropy = 1.14;
inline constexpr double spacingPower = 0.622;
inline constexpr double textPlaces = 8;

/// How much wider than the model says an ellipse must be, before any holdout has shown it.
inline constexpr double radiusFactor = 1.26;

/// The paper's equation (1) for the whole Geography, and the standard deviation of a place about it.
inline constexpr std::array<double, 2> frameScales = {1.39, 1};
inline constexpr std::array<double, 2> frameShift = {18.7, -0.42};
inline constexpr double frameSigmaKm = 98.4;
/// The scale that few control points lean on.
inline constexpr double scale = 1.2;

/// How strongly each of terrainKinds favours each Ground, beyond what its prediction offers.
inline constexpr std::array<std::array<double, 9>, 8> terrainWeights = {{
    {0, 0, 0, 0, 0, 0, 0.0352, 5.68, 1},         // no known kind
    {12.2, 2.55, 1, 1.96, 1.74, 0.698, 0, 0, 0}, // cape
    {4.88, 1.31, 1, 1.64, 1.15, 0.361, 0, 0, 0}, // mouth
    {6.23, 2.41, 1, 1.64, 1.39, 0.585, 0, 0, 0}, // harbour
    {4.76, 1.45, 1, 1.32, 1.03, 0.364, 0, 0, 0}, // gulf
    {3.81, 1.38, 1, 1.27, 0.84, 0.243, 0, 0, 0}, // other coastal
    {3.75, 1.16, 1, 0.385, 3.19, 15.4, 0, 0, 0}, // island
    {0, 0, 0, 0, 0, 0, 0.0127, 1.43, 1},         // inland
}};
/// See StepModel.
inline constexpr double slipWeight = 0.0771;
inline constexpr double detourShare = 0.386;
inline constexpr double sideOdds = 11.8;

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
    -0.618, -6.92, -0.692, -1.65, -2.03, 0.447, -1.98, -1.83, -1.51,  1.11,   -2.2, -0.553,
    -1.21,  0.284, -2,     -2.31, -4.08, -3.8,  -1.28, -1.51, -0.658, -0.278, -1.36};

} // namespace ptolemy::fitted
