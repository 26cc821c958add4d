#pragma once

#include "core/text/kind.h"

namespace ptolemy {

/// Where places of a kind lie.
enum class Setting { Unknown, Coast, Island, Inland };

/// "coast", "island", "inland" or "".
const char* settingName(Setting setting);

/// By the first word whose kind has a setting, in Greek, transliterated Greek, Latin or English. The text is
/// as readNames() takes it.
PlaceKind kindIn(std::string_view text);
/// Whether the name is that of a river's source, bend or fork. Ptolemy lists these after the mouth, among the
/// places of the coast.
bool liesUpriver(std::string_view text);
/// Unknown for a bend or a fork, since coasts have those too.
Setting settingOf(PlaceKind kind);

} // namespace ptolemy
