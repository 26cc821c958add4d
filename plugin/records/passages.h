#pragma once

#include "core/text/passage.h"

#include <QString>

namespace ptolemy::plugin {

/// In a citation or an address, such as "Geog. 2.3.12", "II 3,1" or "4.5.8-9". Of several, the first.
Passage parsePassage(const QString& text);
/// What that matches, for JavaScript too. It captures the book as an Arabic or a Roman numeral, the chapter,
/// and the first and the last section.
QString citationPattern();
/// A citation in our own form, such as 2.3.12 or 4.5.8-9; empty if there is none.
QString passageIn(const QString& text);
/// The number that a Roman or an Arabic numeral below 40 stands for; 0 for any other text.
int numberIn(const QString& numeral);

} // namespace ptolemy::plugin
