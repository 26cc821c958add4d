#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/land.h"
#include "core/coast/setting.h"

namespace ptolemy {

/// An identified place, by its index in the catalogue.
struct KnownSite {
    std::size_t place = 0;
    ModernPoint position;
};

/// What the words of a type say, in capitals or not.
PlaceKind kindOfType(std::string type);

/// What kind of place each one is, by the words of its type and name. Where the identified places of a type
/// plainly lie elsewhere than its words say, or it has no telling word, they decide.
class Kinds {
public:
    Kinds(const OrderedPlaces& places, const Land& land, const std::vector<KnownSite>& sites);

    PlaceKind of(std::size_t place) const { return kinds_[place]; }
    /// The identified places that lie out at sea or, though coastal, far inland.
    std::size_t misplaced() const { return misplaced_; }
    /// Whether they are so many that the land cannot be the right one.
    bool contradicted() const { return contradicted_; }

private:
    std::vector<PlaceKind> kinds_;
    std::size_t misplaced_ = 0;
    bool contradicted_ = false;
};

} // namespace ptolemy
