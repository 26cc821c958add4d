#pragma once

#include "plugin/records/place.h"

namespace ptolemy::plugin {

/// Whether rows of the text may be missing, as under a filter.
enum class Gaps { None, Possible };

/// Gives each place its label and its kind, from its words and from the rows before it. Where neither the
/// rows nor the ids show the order of the text, or it may have gaps, each is read by itself.
void readLabels(std::vector<PlaceRecord>& places, Gaps gaps = Gaps::None);

} // namespace ptolemy::plugin
