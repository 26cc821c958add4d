#pragma once

#include "plugin/tables/files/noun_phrases.h"

namespace ptolemy::plugin {

/// What the coordinates after an English clause belong to.
struct Subject {
    /// The words that lead up to it.
    QString leadIn;
    /// Its name or, if it has none, what it is. A point of a border is a "limit".
    QString words;
    bool onBorder = false;
};

/// A clause that has no English words for the grammar to go by is taken whole.
Subject subjectOf(const QString& clause, const IsProper& isProper);

} // namespace ptolemy::plugin
