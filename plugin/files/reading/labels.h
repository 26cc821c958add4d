#pragma once

#include "plugin/files/records/place.h"

namespace ptolemy::plugin {

/// Gives each place its label and its kind, from its words and from the rows before it. Where neither the
/// rows nor the ids show the order of the text, each is read by itself.
void readLabels(std::vector<PlaceRecord>& places);

/// Book, chapter and section in a citation or an address, such as 2.3.12; empty if there are none.
QString passageIn(const QString& text);

} // namespace ptolemy::plugin
