#pragma once

#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/run/run.h"

#include <qgsprocessingcontext.h>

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

/// What an output adds to a run's view of Ptolemy's own map, which is shown in place of the modern one.
struct AncientView {
    /// They become temporary layers.
    NamedLayers layers;
    /// Whether the output itself lies above them.
    bool holdsOutput = false;
};

/// Switches off a layer that a run has read, whose points would pass for places of the result.
void hideInput(QgsProject& project, const QString& layerId);
/// The land with its rivers and towns, unless the project has a base map. Any picture, and any areas that are
/// not our own results, count as one.
void addModernMap(QgsProject& project);
/// Whether the layer is one of these three.
bool isModernMap(const QgsMapLayer& layer);
/// Keeps a legend of hundreds of units from filling the Layers panel.
void foldLongLegend(QgsProject& project, const QgsMapLayer& layer);

/// What is done to an output when it loads into the project.
struct Arrival {
    Style style;
    /// A run of a series hides the one before, and gets the modern map if the project has no base map.
    Provenance run;
    QString output;
    /// If `grouped`, the layers of the run stand in a group of their own, lowest `rank` on top.
    int rank = 0;
    bool grouped = false;
    AncientView ancient;
};
void prepareArrival(QgsProcessingContext::LayerDetails& details, const Arrival& arrival);

} // namespace ptolemy::plugin
