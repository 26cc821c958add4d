#pragma once

#include "core/rectify/rectify.h"
#include "tests/support/simulator.h"

namespace ptolemy::support {

/// Hubert and Arabie's adjusted Rand index of two labellings: 1 if they agree, about 0 by chance.
double adjustedRand(const std::vector<int>& a, const std::vector<int>& b);

/// How well a simulation's planted truth came back. An unassigned place counts as a unit of its own.
struct Recovery {
    /// Over the sound places.
    double rand = 0;
    double soundAssigned = 0;
    double grossRefused = 0;
    /// Over the sound places with decoys.
    double contestedRight = 0;
    double rightSide = 0;
};

Recovery recoveryOf(const Simulation& simulation, const Rectification& result);

/// The predictions of unidentified places against their planted positions, over any number of runs.
struct Misses {
    std::vector<double> km;
    /// 1 inside the ellipse, otherwise 0.
    std::vector<double> inside;

    void add(const PlaceResult& place, ModernPoint truth);
    void add(const Simulation& simulation, const Rectification& result);
};

/// Each place's unit; a place outside all has a negative number of its own.
std::vector<int> unitsOf(const Rectification& result);

/// Members' `support` against the share of their companions that another labelling leaves them, in five bands
/// of support.
struct SupportBands {
    std::array<std::vector<double>, 5> support;
    std::array<std::vector<double>, 5> kept;

    void add(const Rectification& result, const std::vector<int>& other);
    void add(const Rectification& result, const Simulation& simulation);
};

/// Agreement with the units that the candidates' groups name.
struct Agreement {
    double rand = 0;
    int assigned = 0;
    /// Ids of places without a group that were assigned all the same.
    std::vector<std::string> intruders;
};

Agreement agreementOf(const Catalogue& places, const Rectification& result);

} // namespace ptolemy::support
