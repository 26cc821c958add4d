#pragma once

#include "plugin/records/labels/entry.h"
#include "plugin/records/place.h"

namespace ptolemy::plugin {

/// A table's row is cut from a sentence, and may have lost its name or the words for what it is. Adds what
/// the place's English sentence and its names in other editions say. `listed` is what its type says.
void completeFromSentence(CatalogueEntry& own, const PlaceRecord& place, PlaceKind listed);

/// Whether they may be one name in two editions' spellings.
bool soundAlike(const QString& a, const QString& b);

/// What the text has just called a place, as in "with two cities: Palma" and "a lake called Thiagola". A
/// name that stands by itself goes by its heading.
PlaceKind kindAnnouncedFor(const QStringList& names, const QString& sentence, const QString& heading);

} // namespace ptolemy::plugin
