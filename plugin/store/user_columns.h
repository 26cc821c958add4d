#pragma once

#include "plugin/records/renumbering.h"
#include "plugin/store/study_file.h"

namespace ptolemy::plugin {

/// Records in the facts which columns of a table are ours.
void noteOwnColumns(Entries& facts, const QString& table, const QStringList& columns);

/// Adds to a result that is about to replace the study's table the columns that the user has added to that.
/// Values whose row is gone wait in the table set_aside until it returns. Returns the keys of the rows that
/// have gone there now. Call it within GeoPackage::change().
QStringList keepUserColumns(GeoPackage& study, Entries& facts, const QString& name, Table& result,
                            const Renumbering& renumbering);
/// Gives the values that wait there the ids that their places have now.
void renumberSetAside(GeoPackage& study, const Renumbering& renumbering);

} // namespace ptolemy::plugin
