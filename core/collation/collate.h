#pragma once

#include "core/collation/mention.h"

#include <optional>

namespace ptolemy {

struct Collation {
    /// For each place of the other list, its index in the text. No two have the same.
    std::vector<std::optional<std::size_t>> partners;
    /// False if the lists share no ids, or if their names and coordinates contradict these.
    bool byIds = false;
};

/// Aligns two lists of places by their names, coordinates, passages and order, as one collates manuscripts.
/// Either may lack places, or have them in another order. Equal ids count unless they plainly disagree.
Collation collate(std::span<const Mention> text, std::span<const Mention> other);

} // namespace ptolemy
