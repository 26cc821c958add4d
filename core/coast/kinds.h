#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/habitat.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// An identified place with its prediction from the others.
struct Sighted {
    /// Index into the catalogue.
    std::size_t place = 0;
    ModernPoint position;
    Estimate estimate;
};

/// The habitat of each kind of place. A kind is a type with a landmark in the name; what its identified
/// places show outweighs what the words suggest, so the types can be in any language.
class Kinds {
public:
    Kinds(const OrderedPlaces& places, const Land& land, const std::vector<Sighted>& sighted);

    const Habitat& habitatOf(std::size_t place) const { return habitats_[kinds_[place]]; }
    /// How many identified places lie out at sea though they are no islands, or far inland though they are
    /// coastal.
    std::size_t misplaced() const { return misplaced_; }
    /// Whether they are too many for wrong identifications, so that the land is not that of these places.
    bool contradicted() const { return contradicted_; }

private:
    std::vector<std::size_t> kinds_;
    std::vector<Habitat> habitats_;
    std::size_t misplaced_ = 0;
    bool contradicted_ = false;
};

} // namespace ptolemy
