#pragma once

#include "core/paper/equations.h"

namespace ptolemy {

/// An ancient position with a modern one, both with unwrapped longitudes.
struct Link {
    AncientPoint ancient;
    ModernPoint modern;

    /// The shift that this link alone would give under the scales.
    Pair offset(Scales scales) const { return equations::offset(ancient, modern, scales); }
};

/// ancient ≈ scales · modern + shift, from medians, so that a third of the links may be wrong.
struct Trend {
    Scales scales{1, 1};
    Pair shift;
    /// Robust standard deviation of the links about the trend, in degrees.
    Pair scatter;
};

/// Scales as the weighted median of the slopes between links (Theil and Sen; Sen 1968, J. Am. Stat. Assoc.
/// 63); 1 on an axis without extent.
Scales approximateScales(const std::vector<Link>& links);
/// The same, drawn towards the usual scale as far as the links are few or close together. Model format 2
/// depends on it.
/// Districts may have shifts of this variance, in square kilometres. Those of a few districts pass for a
/// scale.
Scales scalesLeaningOn(double usualScale, const std::vector<Link>& links, double districtVariance = 0);
Trend trendOf(const std::vector<Link>& links, Scales scales);

/// Indices of at most `most` others spread evenly through `count` items, as partners for item `index`.
/// They keep pairwise statistics linear in cost.
std::vector<std::size_t> partnersOf(std::size_t index, std::size_t count, std::size_t most);

} // namespace ptolemy
