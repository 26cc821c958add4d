#pragma once

#include "plugin/base/run.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// For an algorithm that treats each feature by itself, and so need not hold a large layer in memory.
struct Batches {
    /// Asked once, with the table's fields and no rows, about a layer that has geometry.
    std::function<bool(const Table&)> suit;
    /// Gets each full batch, and the share of the layer read so far. readTable() returns the rest.
    std::function<void(Table, double)> take;
};

/// The whole input of a parameter. CSV, TSV and TXT, also in a zip, and XLSX, ODS, JSON records and
/// Georeferencer files go through our own reader, everything else through QGIS, as does a layer with a
/// selection, a subset or unsaved edits.
Table readTable(Run& run, const QString& parameter, const Batches& batches = {});
/// The same for an input that is no parameter's value.
Table readTable(Run& run, const QString& parameter, const Snapshot& input, const Batches& batches = {});

/// A file through our own reader, whatever its ending. `label` names it in messages.
Table readTableFile(Run& run, const QString& label, const QString& uri, const QString& layerEncoding = {});

/// The bytes of a file. Throws Error if it cannot be read or is larger than `limit`.
QByteArray readBytes(const QString& path, qint64 limit);

} // namespace ptolemy::plugin
