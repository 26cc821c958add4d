#pragma once

#include "core/catalogue/place.h"
#include "core/catalogue/trend.h"

#include <span>

namespace ptolemy {

/// A catalogue that has been validated and put in order, once for all steps. Computing in this order makes
/// results independent of ids and of the order of rows. Indices are the catalogue's own.
class OrderedPlaces {
public:
    /// Throws Error as validate() does. The catalogue's places must outlive it.
    OrderedPlaces(const Catalogue& places);
    /// Part of a larger catalogue, whose meridians it keeps.
    OrderedPlaces(const Catalogue& places, const Meridians& meridians) : OrderedPlaces(places) {
        meridians_ = meridians;
    }
    OrderedPlaces() = default;

    std::size_t size() const { return places_.size(); }
    const Place& operator[](std::size_t index) const { return places_[index]; }
    /// As they were given.
    std::span<const Place> rows() const { return places_; }

    /// By coordinates. Ids only part places that are alike in all of them.
    const std::vector<std::size_t>& order() const { return order_; }
    /// The order in which a model lists its places.
    const std::vector<std::size_t>& byId() const { return byId_; }
    /// The place's position in that order.
    std::size_t rankOf(std::size_t index) const { return ranks_[index]; }
    /// Those that have a candidate, in order().
    const std::vector<std::size_t>& identified() const { return identified_; }
    /// Indices into the place's candidates.
    const std::vector<std::size_t>& candidatesOf(std::size_t index) const { return candidates_[index]; }
    const Meridians& meridians() const { return meridians_; }

    /// The preferred reading with one of the candidates, unwrapped.
    Link link(std::size_t index, std::size_t candidate) const;
    std::vector<std::string> ids(const std::vector<std::size_t>& indices) const;

private:
    std::span<const Place> places_;
    std::vector<std::size_t> order_;
    std::vector<std::size_t> byId_;
    std::vector<std::size_t> ranks_;
    std::vector<std::size_t> identified_;
    std::vector<std::vector<std::size_t>> candidates_;
    Meridians meridians_;
};

} // namespace ptolemy
