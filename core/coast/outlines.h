#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/land.h"
#include "core/coast/setting.h"

namespace ptolemy {

/// What a rectification adds to a place, as far as its coast is concerned.
struct CoastPoint {
    ModernPoint position;
    /// Unknown if the words of its type and name must tell.
    Setting setting = Setting::Unknown;
};

/// Indices of places along one coast. The last is the first again if it is an island's.
using Outline = std::vector<std::size_t>;

/// Joins the coastal places to lines in the order of the text. Ptolemy describes a coast in stretches, and
/// goes back to an earlier cape to begin the next, so the stretches are joined by their nearest ends. With
/// `land`, no such join crosses a country. `located` is in the catalogue's order.
std::vector<Outline> joinCoasts(const OrderedPlaces& places, const std::vector<CoastPoint>& located,
                                const Land* land);

} // namespace ptolemy
