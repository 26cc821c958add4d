#pragma once

#include "core/catalogue/place.h"
#include "core/text/angle.h"
#include "plugin/tables/columns.h"
#include "plugin/tables/signs.h"

namespace ptolemy::plugin {

/// The columns that make up one angle, indexed by Part; −1 for those that it lacks.
struct AngleColumns {
    std::array<int, partCount> parts{-1, -1, -1, -1, -1, -1, -1};
    /// Whether its fractions are decimals that stand for twelfths, as in a table that gives each angle twice.
    bool twelfths = false;

    int operator[](Part part) const { return parts[static_cast<std::size_t>(part)]; }
    int& operator[](Part part) { return parts[static_cast<std::size_t>(part)]; }
    /// Whether minutes or fractions stand in a column of their own.
    bool split() const { return (*this)[Part::Minutes] >= 0 || (*this)[Part::Fraction] >= 0; }
    bool has(int column) const { return std::find(parts.begin(), parts.end(), column) != parts.end(); }
    auto operator<=>(const AngleColumns&) const = default;
};
using PointColumns = PerAxis<AngleColumns>;

/// How a pair of columns writes its angles.
struct Spelling {
    Notation notation = Notation::Decimal;
    Signs signs;
};

/// Empty for an empty cell. Throws Error unless it is a positive number of arc minutes, or an angle.
std::optional<ArcMinutes> readSigma(const Row& row, int column);

/// With decimal numbers, and without a word to the log.
Spelling spellingOf(const Table& table, const PointColumns& columns);

/// Warns of signs that stay ambiguous. Bare numbers in the columns are read as `numbers` says. Where
/// that is Auto and the values look like degrees and minutes (58.30), it throws Error, or warns if they are
/// too few to tell. A modern table is read in degrees and minutes only if it looks so, as the two tables may
/// differ.
Spelling chooseSpelling(Log& log, const Table& table, const PointColumns& columns, Frame frame,
                        BareNumbers numbers);

/// The angle in a row's columns; empty if they are. Throws Error with the cause.
std::optional<double> readAngle(const Row& row, const AngleColumns& columns, const Spelling& spelling,
                                Axis axis);
/// The same, but empty where that throws.
std::optional<double> angleOrNothing(const Row& row, const AngleColumns& columns, const Spelling& spelling,
                                     Axis axis);

} // namespace ptolemy::plugin
