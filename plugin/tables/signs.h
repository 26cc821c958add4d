#pragma once

#include "core/geo/coordinates.h"

#include <QStringList>

namespace ptolemy::plugin {

/// How an edition writes a half, zero and the equator, as far as all its cells together show that.
class Signs {
public:
    /// The cells of a table's longitudes and latitudes.
    explicit Signs(const QStringList& cells = {});

    /// The cell as parseAngle() reads it.
    QString respelled(const QString& cell, Axis axis) const;
    /// Whether the cell is an omicron that could be 0 or 70.
    bool doubtful(const QString& cell, Axis axis) const;

private:
    bool isZero(const QString& cell, Axis axis) const;

    /// Whole degrees end in a stroke, and fractions in a double one.
    bool strokes_ = false;
    bool doubleStrokes_ = false;
    /// β among the fractions is one half.
    bool halfAsBeta_ = false;
    bool smallLetters_ = false;
    bool greek_ = false;
};

/// N, S, E or W for a word such as "south", "Süd" or "νότ."; otherwise the text itself.
QString hemisphereLetter(const QString& text);

} // namespace ptolemy::plugin
