#pragma once

#include <string_view>

namespace ptolemy {

/// What a place or a site is. The words of names and types, the coast, the matching and the maps all use it.
enum class PlaceKind {
    Unknown,
    River,
    Mountain,
    Cape,
    Island,
    Harbour,
    Gulf,
    Lake,
    Town,
    Mouth,
    Region,
    Monument,
    Range,
    Boundary,
    Source,
    Bend,
    Confluence,
    Branch,
    /// A bare name in a list of boundary points.
    Place,
    /// Of no known kind, but on the coast or away from it.
    Shore,
    Inland,
};

/// A point of a river above its mouth.
constexpr bool isPartOfRiver(PlaceKind kind) {
    return kind == PlaceKind::Source || kind == PlaceKind::Bend || kind == PlaceKind::Confluence ||
           kind == PlaceKind::Branch;
}

/// The word in a table, such as "cape"; empty for Unknown.
const char* kindName(PlaceKind kind);
/// Unknown for any word that kindName() does not give.
PlaceKind kindOfName(std::string_view name);

} // namespace ptolemy
