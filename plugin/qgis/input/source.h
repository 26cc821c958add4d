#pragma once

#include "plugin/qgis/input/conversions.h"
#include "plugin/qgis/input/input_settings.h"
#include "plugin/qgis/run/run.h"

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
/// The same for any input. `label` names it in messages.
Table readTable(Log& log, const QString& label, const Snapshot& input, const InputSettings& settings = {},
                const Batches& batches = {});

/// Gives the input of a parameter without nested columns, or nothing if there is none.
using Tables = std::function<std::optional<Table>(const QString& parameter)>;
/// Throws Error if there is none.
Table requiredTable(const Tables& tables, const QString& parameter);
/// Those that the run names, read as `settings` say. If GAZETTEER is the places.csv of Pleiades' export, the
/// further tables that no parameter names are taken from beside it. Both must outlive it.
Tables tablesOf(Run& run, const Parameters& settings);

} // namespace ptolemy::plugin
