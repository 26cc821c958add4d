#pragma once

#include "core/catalogue/ordered.h"
#include "core/prediction/predictor.h"

namespace ptolemy {

/// Each place's rank in the text, and numbers for its province and type.
///
/// Ptolemy's text walks along coasts and through districts. The text's order is that of the rows or
/// that of the ids, whichever takes the shorter steps, and there is none if both jump about. Sorting
/// the rows therefore changes nothing unless their order was the only record of the text's.
std::vector<Context> contextsOf(const OrderedPlaces& places);

} // namespace ptolemy
