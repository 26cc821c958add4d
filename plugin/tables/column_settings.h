#pragma once

#include "core/geo/coordinates.h"
#include "plugin/tables/table.h"

namespace ptolemy::plugin {

/// A column that the user may have named, with the parameter in which to do that.
struct NamedColumn {
    QString parameter = {};
    QString heading = {};

    /// −1 if none is named. Throws Error if the table lacks it.
    int in(const Table& table) const { return heading.isEmpty() ? -1 : table.require(heading, parameter); }
};

/// How numbers such as 58.30 are to be read.
enum class BareNumbers { Auto, Decimal, DegreesMinutes };

/// What the user has said about the columns of one input.
struct ColumnSettings {
    /// What the names of its parameters begin with, such as "ANCIENT_".
    QString prefix = {};
    NamedColumn id = {};
    NamedColumn name = {};
    PerAxis<NamedColumn> angles = {};
    PerAxis<NamedColumn> sigmas = {};
    BareNumbers numbers = BareNumbers::Auto;

    bool ofGazetteer() const { return prefix == "GAZETTEER_"; }
};

} // namespace ptolemy::plugin
