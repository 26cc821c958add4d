#pragma once

#include "core/text/angle.h"
#include "plugin/base/run.h"
#include "plugin/files/tables/signs.h"
#include "plugin/input/columns.h"

namespace ptolemy::plugin {

/// How a pair of columns writes its angles.
struct Spelling {
    Notation notation = Notation::Decimal;
    Signs signs;
};

/// With decimal numbers, and without a word to the log.
Spelling spellingOf(const Table& table, const PointColumns& columns);

/// Warns of signs that stay ambiguous. Bare numbers in the columns are read by the parameter NOTATION. Where
/// that is "auto" and the values look like degrees and minutes (58.30), it throws Error, or warns if they are
/// too few to tell. A modern table is read in degrees and minutes only if it looks so, as the two tables may
/// differ.
Spelling chooseSpelling(Run& run, const Table& table, const PointColumns& columns, Frame frame);

/// The angle in a row's columns; empty if they are. Throws Error with the cause.
std::optional<double> readAngle(const Row& row, const AngleColumns& columns, const Spelling& spelling,
                                Axis axis);

} // namespace ptolemy::plugin
