#pragma once

#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/run/location.h"

class CPLStringList;
class GDALDataset;
class OGRLayer;

namespace ptolemy::plugin {

/// The layer's style as QGIS stores it; empty if it has none.
QByteArray qmlOf(const Layer& layer);

/// Options for a new table of the file, under which its columns keep their names.
CPLStringList keepingNames(GDALDataset& file);

/// Stores the layer's style as the default of a draft: inside a file of tables, otherwise as a .qml beside
/// it. Throws Error with the cause.
void storeStyle(const Location& location, const Layer& layer);
/// What becomes of a style that the user has saved in the file as the table's default. It is never deleted.
enum class UsersStyle { GivesWay, StaysTheDefault };
/// The same for a table of an open file.
void storeStyle(GDALDataset& file, OGRLayer& table, const QByteArray& qml,
                UsersStyle users = UsersStyle::GivesWay);

} // namespace ptolemy::plugin
