#pragma once

#include "plugin/output/layer.h"

#include <qgsprocessingcontext.h>

namespace ptolemy::plugin {

/// Arranges that a layer is styled when it loads into the project, and that the layers of one run stand
/// in a group of their own, lowest `rank` on top. An empty `group` leaves the layer where QGIS puts it.
void prepareArrival(QgsProcessingContext::LayerDetails& details, const Style& style, const QString& group,
                    int rank);

} // namespace ptolemy::plugin
