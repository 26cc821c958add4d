#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// How the records were computed, as far as that is known.
struct Computation {
    /// Of the plugin.
    QString version;
    /// Such as "ANGLE=-80". Only a study knows them.
    std::optional<QStringList> settings = {};
};

/// A paragraph for an article, and the works that it cites. `credit` is the user's own.
QString methodsOf(const Atlas& atlas, const Computation& computation, const QString& credit);

} // namespace ptolemy::plugin
