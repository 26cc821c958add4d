#pragma once

#include "plugin/records/labels/words.h"

#include <optional>

namespace ptolemy::plugin {

/// The part of a river that an English sentence ends on. Its coordinates come next, so they are that part's.
std::optional<Sense> riverPartEnding(const QString& sentence);

} // namespace ptolemy::plugin
