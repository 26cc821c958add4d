#pragma once

#include <QStringList>

namespace ptolemy::plugin {

/// A lenient search also takes names in lower case, and names that are repeated in a row for each mention.
enum class NameSearch { Strict, Lenient };

// What a column holds, for tables whose headings do not say. `cells` are a sample of its rows, the empty
// ones included. Both functions give 0 for a column that is plainly something else, and up to 1 otherwise.

/// Names are short, mostly different from each other, and begin with a capital or a letter that has none.
double fitnessAsNames(const QString& heading, const QStringList& cells,
                      NameSearch search = NameSearch::Strict);
/// Types are few, and most of them are words such as "town", "coast" or "island".
double fitnessAsTypes(const QString& heading, const QStringList& cells);

} // namespace ptolemy::plugin
