#pragma once

#include "plugin/qgis/run/run.h"

namespace ptolemy::plugin {

/// Where one output is to go.
struct Destination {
    enum class Kind {
        File,
        Table,     ///< One table of a GeoPackage or SQLite file, whose other tables stay.
        Temporary, ///< A layer in memory, or one that features are appended to.
        Database,  ///< A table that QGIS's provider writes.
    };

    /// The parameter's.
    QString name;
    Kind kind = Kind::File;
    Location location = {};
    /// Whether the user named the table, rather than the file alone.
    bool namedTable = false;
    /// Has the project, if the output is to be loaded.
    QgsProcessingOutputLayerDefinition definition = {};

    /// For messages.
    QString describe() const;
    [[noreturn]] void refuse(const QString& cause) const;
    /// Throws Error if writing it would destroy one of the inputs.
    void checkAgainst(const std::vector<Location>& inputs) const;
};

} // namespace ptolemy::plugin
