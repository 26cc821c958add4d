#pragma once

#include "core/analysis/rectify.h"
#include "core/search/neighbourhood.h"
#include "core/units/given.h"

namespace ptolemy {

/// The units of one region, found or given.
struct RegionSolution {
    std::string name;
    Problem problem;
    Neighbourhood neighbourhood;
    Partition partition;
    /// For each control point.
    std::vector<double> support;
    /// Where the estimated scale made no sense, and a stand-in was held instead.
    PerAxis<bool> standIn = {};
};

/// Solves each region by itself, in the order of their names. One with too few control points for
/// scales of its own takes those of all regions together. The places' turned flags must be final.
std::vector<RegionSolution> solveRegions(const Catalogue& places, const Rotation& rotation,
                                         const Meridians& meridians, const RectifySettings& settings,
                                         Monitor& monitor);

/// Fills in the result's regions, scales, units and reference unit, and its members' unit.
void describeUnits(const std::vector<RegionSolution>& regions, const RectifySettings& settings,
                   Rectification& result, Monitor& monitor);

} // namespace ptolemy
