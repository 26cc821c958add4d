#pragma once

#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/run/destination.h"

#include <QPointer>

namespace ptolemy::plugin {

// The layers that show what an output is about to replace. Layers may be touched on their own thread only.

using ShownLayers = QList<QPointer<QgsMapLayer>>;

/// Those of the project that the output loads into, or else of the run's. Throws Error if one of them has
/// unsaved edits.
ShownLayers layersShowing(const Destination& destination, const Parameters& parameters);
ShownLayers layersShowing(const Destination& destination, const QMap<QString, QgsMapLayer*>& layers);

/// Makes the layers read their source anew and gives them the new result's style. They keep their names.
void showAnew(const ShownLayers& layers, const Destination& destination, const Style& style);

} // namespace ptolemy::plugin
