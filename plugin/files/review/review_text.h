#pragma once

#include "plugin/files/review/review.h"

// What the panel says, as Qt's rich text. Users' text is escaped in all of it.

namespace ptolemy::plugin {

/// Links to other places begin with this, followed by their positions in the text.
inline constexpr const char* placeScheme = "place:";

/// The place as Ptolemy has it, its neighbours in the text, where the last run puts it, and its history.
QString placeInWords(const Review& review, std::size_t place);
/// A candidate with its state, its evidence and its link.
QString siteInWords(const ReviewedSite& site);
/// As plain text.
QString conflictInWords(const DecisionLog::Conflict& conflict);
/// "12 km north-east".
QString offsetInWords(ModernPoint from, ModernPoint to);

} // namespace ptolemy::plugin
