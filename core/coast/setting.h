#pragma once

#include <string_view>

namespace ptolemy {

/// Where places of a kind lie.
enum class Setting { Unknown, Coast, Island, Inland };

/// "coast", "island", "inland" or "".
const char* settingName(Setting setting);

/// What a word in a place's name or type says that it is.
enum class Landmark { None, Cape, Mouth, Harbour, Gulf, Shore, Island, Upland };

/// By the first telling word, in Greek, transliterated Greek, Latin or English. The text is as readNames()
/// takes it.
Landmark landmarkIn(std::string_view text);
/// Whether the name is that of a river's source, bend or fork. Ptolemy lists these after the mouth, among the
/// places of the coast.
bool liesUpriver(std::string_view text);
Setting settingOf(Landmark landmark);

} // namespace ptolemy
