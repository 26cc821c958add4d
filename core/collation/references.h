#pragma once

#include "core/collation/mention.h"

namespace ptolemy {

/// An entry of a scholar's list, which refers to a place of the text.
struct Reference : Mention {
    /// Names that may be modern ones. They only choose among the places that the rest allows.
    std::vector<std::string> hints = {};
};

/// The places that a reference could mean, as indices into the text.
struct Meaning {
    std::vector<std::size_t> places = {};
    bool byId = false;
    /// Whether nothing but a name that is spelt otherwise leads there.
    bool loose = false;
};

/// A reference means the place of its id, unless the ids of the list plainly disagree with what else it says.
/// The order of the list counts for nothing, and neither do its sections if they are another edition's.
std::vector<Meaning> resolveReferences(std::span<const Mention> text, std::span<const Reference> list);

} // namespace ptolemy
