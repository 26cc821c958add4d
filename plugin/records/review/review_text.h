#pragma once

#include "plugin/records/review/review.h"

// What the panel says, as Qt's rich text. Users' text is escaped in all of it.

namespace ptolemy::plugin {

/// Links to other places begin with this, followed by their positions in the text.
inline constexpr const char* placeScheme = "place:";

/// The one that leads to the members of the place's unit.
inline constexpr const char* unitLink = "unit:";
/// Those that adopt and that refuse a conjecture.
inline constexpr const char* conjectureLink = "conjecture:";
inline constexpr const char* refusalLink = "refusal:";

/// Its name, passage and grade, and why it wants a decision.
QString headingOf(const Review& review, std::size_t place);
/// Its history, where the last run puts it, the place as Ptolemy has it, and its neighbours in the text.
QString placeInWords(const Review& review, std::size_t place);
/// A candidate with its state, its evidence and its link.
QString siteInWords(const ReviewedSite& site);

// The rest is plain text.

/// The edition's text of a place and of its neighbours.
QString neighboursInWords(const Review& review, std::size_t place);
/// A place with its leading site, for a list.
QString lineOf(const Review& review, std::size_t place);

QString conflictInWords(const DecisionLog::Conflict& conflict);

} // namespace ptolemy::plugin
