#pragma once

#include "plugin/qgis/layers/layer.h"

class QgsMapLayer;
class QgsProject;

namespace ptolemy::plugin {

/// By which they are known.
inline constexpr const char* attachedProperty = "ptolemy/attached";

/// Adds the layers to the project, but not to its Layers panel. They are saved within the project's own file.
/// Call it on the main thread. Throws Error.
QList<QgsMapLayer*> attachLayers(QgsProject& project, const std::vector<Layer>& layers);

} // namespace ptolemy::plugin
