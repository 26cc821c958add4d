#pragma once

#include "core/catalogue/ordered.h"
#include "core/rotation/turns.h"

namespace ptolemy {

/// The median distance of points from their middle.
double medianRadiusKm(const std::vector<Pair>& points);

/// Some of a catalogue's identified places as a catalogue of their own, so that a block is judged among them
/// alone.
class Surroundings {
public:
    /// The block and the places as near to it as it is wide, except those that are `taken`.
    static Block around(const OrderedPlaces& places, const Block& block, const Block& taken);

    Surroundings(const OrderedPlaces& whole, const Block& chosen);
    Surroundings(const Surroundings&) = delete;
    Surroundings& operator=(const Surroundings&) = delete;

    const OrderedPlaces& places() const { return ordered_; }
    /// From a block of the whole catalogue to one of these places, and back.
    Block inward(const Block& block) const;
    Block outward(const Block& block) const;

private:
    std::size_t wholeSize_;
    std::vector<std::size_t> origins_;
    Catalogue rows_;
    OrderedPlaces ordered_;
};

} // namespace ptolemy
