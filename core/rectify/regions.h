#pragma once

#include "core/rectify/rectify.h"
#include "core/rectify/scale_regions.h"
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
/// scales of its own takes those of all regions together, or if it was found those usual in the Geography.
std::vector<RegionSolution> findUnits(const OrderedPlaces& places, const Division& division,
                                      const Turns& turns, const RectifySettings& settings, Monitor& monitor);

/// Fills in the result's regions, scales, units and reference unit, and its members' unit. Reports units that
/// fail, given ones that are too small, and that there is none. Throws Error if no given unit is usable.
void describeUnits(const OrderedPlaces& places, const std::vector<RegionSolution>& regions,
                   const RectifySettings& settings, Rectification& result, Monitor& monitor);

} // namespace ptolemy
