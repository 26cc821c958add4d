#pragma once

#include "plugin/files/study/geopackage.h"
#include "plugin/layers/layer.h"

// Between the tables and layers of a run and those in a study's file.

namespace ptolemy::plugin {

StoredTable storedFrom(const Layer& layer);
/// `name` is for messages.
Table tableFrom(const StoredTable& stored, const QString& name);

/// An input as a study holds it.
struct StoredInput {
    StoredTable rows;
    /// As JSON, what a GeoPackage cannot say: its file's name, and headings that SQL does not allow.
    QString description;

    static StoredInput of(const Table& table);
    /// The table as it was read.
    Table restored() const;
};

/// A table that a run reads as if a parameter had named it.
Snapshot snapshotOf(Table table);

} // namespace ptolemy::plugin
