#include "core/text/kind.h"

#include <algorithm>
#include <array>

namespace ptolemy {

namespace {

constexpr std::array kindNames = {"",      "river",    "mountain", "cape",  "island",     "harbour",
                                  "gulf",  "lake",     "town",     "mouth", "region",     "monument",
                                  "range", "boundary", "source",   "bend",  "confluence", "branch",
                                  "place", "shore",    "inland"};

} // namespace

const char* kindName(PlaceKind kind) {
    return kindNames.at(static_cast<std::size_t>(kind));
}

PlaceKind kindOfName(std::string_view name) {
    const auto found = std::find(kindNames.begin(), kindNames.end(), name);
    return found == kindNames.end() ? PlaceKind::Unknown : static_cast<PlaceKind>(found - kindNames.begin());
}

} // namespace ptolemy
