#pragma once

#include "plugin/qgis/input/points.h"

namespace ptolemy::plugin {

/// What another recension has for a place.
struct Variant {
    QgsPoint point;
    OptionalSigmas sigma;
    QString name;
};

struct Variants {
    /// The table's, for messages.
    QString name;
    QMap<QString, std::vector<Variant>> byId;
};

/// The columns that `settings` name for ANCIENT count if this table has them
/// too. Throws Error, naming the rows, for those that it cannot read.
Variants readVariants(Log& log, const Table& table, const InputSettings& settings);

} // namespace ptolemy::plugin
