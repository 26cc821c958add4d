#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// A river or a mountain range, or one arm of a river.
struct AtlasFeature {
    /// A river or a range.
    PlaceKind kind = PlaceKind::River;
    QString name;
    /// Those that its line joins. A river runs downstream.
    std::vector<std::size_t> places;
    /// Whether it is the river's longest arm, which alone bears its name on a map.
    bool main = true;
};

/// Joins the points that the text gives of each river and range. Natural Earth's rivers show which points in
/// different provinces, or without a name, belong to one great river.
std::vector<AtlasFeature> findFeatures(const Atlas& atlas);

} // namespace ptolemy::plugin
