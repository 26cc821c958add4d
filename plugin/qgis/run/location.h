#pragma once

#include <QString>

class QgsMapLayer;

namespace ptolemy::plugin {

/// Where data are stored, in a form that is equal however it was spelt.
struct Location {
    /// A file's absolute path without links, or a database with its schema. Empty for a temporary layer.
    QString store;
    /// Empty for the whole store.
    QString table = {};

    static Location ofFile(const QString& path, const QString& table = {});
    /// From a connection string such as dbname='x' table="y".
    static Location ofConnection(const QString& connection);
    /// A layer that names no table of its GeoPackage has the first. Call it on the layer's thread.
    static Location of(const QgsMapLayer& layer);

    /// Whether writing one would destroy any of the other.
    bool overlaps(const Location& other) const;
};

/// Where the plugin is installed, as the loader has said.
QString pluginFolder();
/// Whether a file lies in the folder that Processing empties when QGIS closes.
bool isTemporary(const QString& path);
/// The table that a path names with |layername=, if any.
QString tableIn(const QString& uri);

} // namespace ptolemy::plugin
