#pragma once

#include "plugin/qgis/run/run.h"

namespace ptolemy::plugin {

/// What a run's layers know of it in the project.
struct Provenance {
    /// "Rectification" and "Rectification 2". Without a series, results hide no earlier ones.
    QString series;
    QString group;
    /// The id of the layer that was ANCIENT, if any.
    QString ancientLayer = {};
};

/// Call it on the main thread.
Provenance provenanceOf(const Parameters& parameters, const Snapshots& snapshots, const QString& series);

} // namespace ptolemy::plugin
