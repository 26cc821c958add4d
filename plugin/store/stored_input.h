#pragma once

#include "plugin/tables/table.h"

namespace ptolemy::plugin {

/// The table with names and types of columns that a GeoPackage can hold.
Table storable(Table table);

/// An input as a study holds it.
struct StoredInput {
    Table rows;
    /// As JSON, what a GeoPackage cannot say: its file's name, and headings that SQL does not allow.
    QString description;

    static StoredInput of(Table table);
    /// The table as it was read.
    Table restored() const;
};

} // namespace ptolemy::plugin
