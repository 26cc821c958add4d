#pragma once

#include "plugin/input/points.h"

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

/// The parameter VARIANTS; nothing if it is empty. Columns named for ANCIENT count if this table has them
/// too. Throws Error, naming the rows, for those that it cannot read.
Variants readVariants(Run& run);

} // namespace ptolemy::plugin
