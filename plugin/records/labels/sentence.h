#pragma once

#include "plugin/records/labels/entry.h"
#include "plugin/records/place.h"

namespace ptolemy::plugin {

/// A table's row is cut from a sentence, and may have lost its name or the words for what it is. Adds what
/// the place's English sentence and its names in other editions say. `listed` is what its type says.
void completeFromSentence(CatalogueEntry& own, const PlaceRecord& place, PlaceKind listed);

/// Whether they may be one name in two editions' spellings.
bool soundAlike(const QString& a, const QString& b);

} // namespace ptolemy::plugin
