#pragma once

#include "plugin/base/destination.h"

class QgsMapLayer;

namespace ptolemy::plugin {

/// What a run's layers know of it in the project. It is kept out of their files, since it holds paths.
struct Provenance {
    /// "Rectification" and "Rectification 2". Without a series, results hide no earlier ones.
    QString series;
    QString group;
    /// The algorithm and its parameters as JSON, from which rerunOf() runs it again.
    QString settings;
    /// The id of the layer that was ANCIENT, if any.
    QString ancientLayer = {};

    void attachTo(QgsMapLayer& layer, const QString& output) const;
};

/// Call it on the main thread.
Provenance provenanceOf(const Run& run, const Run::Snapshots& snapshots,
                        const std::vector<Destination>& destinations, const QString& series);

} // namespace ptolemy::plugin
