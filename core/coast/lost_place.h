#pragma once

#include "core/catalogue/place.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// A place whose position is sought.
struct LostPlace {
    /// Index into the catalogue.
    std::size_t place = 0;
    Target target;
    /// From readings that nothing decides between.
    SquareKilometres readingVariance = {};
    /// False if it only helps to place others.
    bool wanted = true;
    /// See Place::box.
    std::optional<Box> box = {};
    /// Null unless it lies on a known river.
    const RiverPoint* river = nullptr;
    /// See Place::siteProbability.
    double probability = 1;
    /// Whether it is tried without an identification that it has. No other place learns from that.
    bool apart = false;

    /// A prediction with the variance of the readings, and within the box.
    Estimate refined(Estimate estimate) const;
};

struct Placement {
    /// For each lost place that is wanted.
    std::vector<Estimate> estimates;
    /// The lost places of coasts and rivers as further control points.
    std::vector<ControlPoint> anchors = {};
};

Estimate heldWithin(const Box& box, Estimate estimate);

} // namespace ptolemy
